using RunTests.Tests.Support;

namespace RunTests.Tests.Engine.Client;

internal sealed class MissingProgramTests
{
    [Test]
    public async Task A_precheck_whose_program_is_not_built_skips_the_test()
    {
        using var folder = new TempFolder();
        folder.Write(
            "data/test1",
            "<testcase>\n<info>\n<keywords>\nx\n</keywords>\n</info>\n<client>\n<precheck>\n./libtest/lib1 "
            + "check\n</precheck>\n</client>\n</testcase>\n");

        var result = await CommandLine.RunAsync(folder, "-n");

        Assert.That(result.Output, Does.Contain("test 0001 SKIPPED: precheck command error"));
    }
}
