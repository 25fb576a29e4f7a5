using RunTests.Tests.Support;
using static RunTests.Tests.Support.SampleSuite;
using static RunTests.Tests.Support.TestText;

namespace RunTests.Tests.Runner.Cli;

[Platform(Exclude = "Win")]
[Parallelizable(ParallelScope.Children)]
internal sealed class NewestCurlTests
{
    [TestCase("8.23.1", 0)]
    [TestCase("9.0.0", 1)]
    public async Task Only_an_unknown_release_gets_a_line_that_says_how_it_is_read(string release, int lines)
    {
        using var folder = Of(Passing);
        folder.Write("include/curl/curlver.h", $"#define LIBCURL_VERSION \"{release}\"\n");
        folder.Write("tests/data/test1", Passing);
        var run = await CommandLine.RunAsync(folder, "-n", "-o", "srcdir=tests");
        Assert.That(run.ExitCode, Is.Zero, run.ToString());
        Assert.That(run.Output.Split('\n').Count(line => line.Contains("read as those of 8.23")), Is.EqualTo(lines));
    }

    [Test]
    public async Task With_no_stdout_the_command_redirects_its_own_output()
    {
        var command = Section("command type=\"shell\" option=\"no-stdout\"", "-c 'echo mine' > %LOGDIR/own");
        using var folder = Of(Test(command, Section("file name=\"%LOGDIR/own\"", "mine")));
        var run = await CommandLine.RunAsync(folder, "-n");
        Assert.That(run.Output, Does.Contain("1 tests out of 1 reported OK"), run.ToString());
    }
}
