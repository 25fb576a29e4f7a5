using RunTests.Tests.Support;
using static RunTests.Tests.Support.SampleSuite;
using static RunTests.Tests.Support.TestText;

namespace RunTests.Tests.Runner.Cli;

/// <summary>A run is of the tests that its user has in mind, or it says why not.</summary>
[Platform(Exclude = "Win")]
[Parallelizable(ParallelScope.Children)]
internal sealed class WhichSuiteTests
{
    [TestCase("data/test1.xml", "data/test1.xml is not run")]
    [TestCase("data/test01", "data/test01 is not run")]
    [TestCase("data/http/test1", "is not listed in a FOLDERS file")]
    [TestCase("test1", "give -o TESTDIR=.")]
    [TestCase("configurehelp.pm", "set srcdir")]
    [TestCase("tests/configurehelp.pm", "in the tests folder of its build")]
    public async Task TheBundledSuiteDoesNotStandInForOnesOwn(string file, string words)
    {
        using var folder = new TempFolder();
        folder.Write(file, Failing);
        var run = await CommandLine.RunAsync(folder, "-l", "1");
        Assert.That((run.ExitCode, run.Error.Contains(words)), Is.EqualTo((2, true)), run.ToString());
    }

    [Test]
    public async Task OtherDataIsNoSuite()
    {
        using var folder = new TempFolder();
        folder.Write("data/test1.json", "{}");
        Assert.That((await CommandLine.RunAsync(folder, "-l", "1000")).Shown(), Is.EqualTo("1000"));
    }

    [Test]
    public async Task ABuildFolderLeadsToItsSources()
    {
        using var folder = new TempFolder();
        folder.Write("source/tests/data/test1", Failing);
        folder.Write("build/tests/configurehelp.pm", "");
        folder.Write("build/Makefile", "top_srcdir = ../source\n");
        var run = await RunInShellAsync(folder, "cd build/tests && $0 -n 1");
        Assert.That((run.ExitCode, run.Output.Contains("+wrong")), Is.EqualTo((1, true)), run.ToString());
    }

    [TestCase("", "data/test2.xml is not run")]
    [TestCase("1 9", "there is no test 9")]
    [TestCase("1 5 to 9", "there is no test from 5 to 9")]
    [TestCase("1 sample smaple", "nothing matched the keyword smaple")]
    [TestCase("1 -o LIBDIR=absent", "-o LIBDIR names absent")]
    public async Task StrictFailsOnAWarningAboutTheSelection(string arguments, string warning)
    {
        using var folder = Of(Passing);
        folder.Write("data/test2.xml", Failing);
        folder.Write("data/test1.orig", Failing);
        var run = await RunInShellAsync(folder, $"$0 -n {arguments} && $0 -n --strict {arguments}");
        Assert.That(
            run.Output, Does.Contain($"Warning: {warning}").And.Contain($"--strict fails on the warning: {warning}"));
        Assert.That((run.ExitCode, run.Output.Contains(".orig")), Is.EqualTo((1, false)));
    }

    [TestCase("-l --bundled 1000", "1000")]
    [TestCase("-l --bundled 90000 1000", "1000")]
    [TestCase("-l --bundled -o TESTDIR=data 90000 1000", "1000", "90000")]
    public async Task BundledTakesThePlaceOfASuiteUnlessThatIsNamed(string arguments, params string[] numbers)
    {
        using var folder = new TempFolder();
        folder.Write("data/test90000", Passing);
        var run = await CommandLine.RunAsync(folder, arguments.Split(' '));
        Assert.That(
            run.Output.Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => line[5..line.IndexOf('.')]),
            Is.EquivalentTo(numbers));
    }

    [TestCase("cases/test7", "7", 0, "* Suite: cases/test7,")]
    [TestCase("cases/test7:N=2 1", "7 1", 0, "* Suite: cases/test7 and data,")]
    [TestCase("redirect.xml", "1", 1, "runtests -n redirect.xml")]
    [TestCase("1 redirect.xml", "1 2", 1, "+wrong")]
    [TestCase("cases/test8", "", 2, "the test file cases/test8 does not exist")]
    [TestCase("7 cases/test7", "", 2, "two of the named tests have the number 7")]
    public async Task ANamedFileRuns(string arguments, string shown, int exitCode, string words)
    {
        using var folder = Of(Passing);
        var parameters = Section("params", arguments.Contains(':') ? "N: 1 2" : "N: 1");
        folder.Write("cases/test7", Test(Script("echo %TESTNUMBER"), Section("stdout", "7"), info: parameters));
        folder.Write("redirect.xml", Failing);
        var run = await CommandLine.RunAsync(folder, ["-n", .. arguments.Split(' ')]);
        Assert.That(
            (run.Shown(), run.ExitCode, $"{run}".Contains(words)), Is.EqualTo((shown, exitCode, true)), run.ToString());
    }

    [Test]
    public async Task AnExportIsTheBundledSuiteAndOverwritesNothing()
    {
        using var folder = new TempFolder();
        var run = await RunInShellAsync(folder, """
            set -e
            $0 --export copy && $0 -l > bundled && $0 -l -o TESTDIR=copy | cmp - bundled
            $0 --show 1000 | cmp - copy/*/*/test1000
            echo mine > copy/profiles/targets/nginx.profile
            $0 --export copy
            """);
        Assert.That((run.ExitCode, run.Error.Contains("nothing was written")), Is.EqualTo((2, true)), run.ToString());
        Assert.That(folder.Read("copy/profiles/targets/nginx.profile"), Is.EqualTo("mine\n"));
    }

    [Test]
    public async Task OnlyCurlsSuitesListTheTestsThatAKeywordLeavesOut()
    {
        using var folder = Of(Passing, Test(keyword: "other"));
        var own = await CommandLine.RunAsync(folder, "-n", "sample");
        var bundled = await CommandLine.RunAsync(folder, "-n", "-j", "--bundled", "DICT");
        Assert.That(own.Output, Does.Contain("disabled by missing keyword"));
        Assert.That(bundled.Output, Does.Contain("reported OK: 100%").And.Not.Contain("missing keyword"));
    }
}
