using RunTests.Tests.Support;
using static RunTests.Tests.Support.TestText;

namespace RunTests.Tests.Proxy.Targets;

/// <summary>A postcheck counts the plays in a file, and fails from a chosen play on.</summary>
internal sealed class RoundsTests
{
    [TestCase(4, 9, 4, 0)]
    [TestCase(4, 3, 3, 1)]
    [TestCase(1, 2, 1, 0)]
    [Platform(Exclude = "Win")]
    public async Task Rounds_go_on_until_one_fails(int rounds, int failing, int plays, int exitCode)
    {
        using var folder = new TempFolder();
        var count = Path.Join(folder.Path, "count");
        folder.Write("test1", Test(
            Section("server", "target") + $"<raw rounds=\"{rounds}\">\nget /%TESTNUMBER\n</raw>\n",
            Section("expect", "response status 200", "backend requests 1")
                + Section("postcheck", $"echo >>'{count}'; test $(wc -l <'{count}') -lt {failing}")));
        var run = await CommandLine.RunAsync(folder, [.. TestProxy.CommandFlags(), "-o", $"TESTDIR={folder.Path}", "1"]);
        Assert.That(run.ExitCode, Is.EqualTo(exitCode), run.ToString());
        Assert.That(await File.ReadAllLinesAsync(count), Has.Length.EqualTo(plays));
    }

    [TestCase("0")]
    [TestCase("1001")]
    [TestCase("many")]
    public void Rounds_that_make_no_sense_are_an_error(string rounds) =>
        Assert.That(
            Parse(Test($"<raw rounds=\"{rounds}\">\nget /\n</raw>\n")).Diagnostics.SelectMany(found => found.Render()),
            Has.Some.Contains("rounds is not a number from 1 to 1000"));
}
