using System.Text.RegularExpressions;
using RunTests.Tests.Support;
using static RunTests.Tests.Support.SampleSuite;
using static RunTests.Tests.Support.TestText;

namespace RunTests.Tests.Runner.Cli;

/// <summary>Console forms, exit codes and the flags that shape a run, through the real command line.</summary>
[Platform(Exclude = "Win")]
[Parallelizable(ParallelScope.Children)]
internal sealed class RunCommandTests
{
    private static readonly string s_slip = Test(Script("true") + Section("stdout", "a"), Section("errorcode", "0"));

    [
        TestCase(
            "-a", @"^test 0001\.\.\.\[sample\]\ns------e--- OK \(1   out of 3  , ",
            "^test 0003 SKIPPED: curl lacks made-up support$", "^-right", @"^\+wrong"),
    ]
    [TestCase("-a -s", @"^test 0001\.\.\.OK \(", @"^test 0002\.\.\.FAILED$")]
    [TestCase("-a -am", "^PASS: 1 - sample$", "^FAIL: 2 - sample - stdout$")]
    public async Task TheConsoleHasTheLinesThatScriptsRead(string flags, params string[] lines)
    {
        using var folder = Of(Passing, Failing, Test(Section("features", "made-up")), Passing);
        var run = await CommandLine.RunAsync(folder, ["-n", .. flags.Split(' ')]);
        string[] all =
        [
            .. lines,
            "^TESTDONE: 2 tests out of 3 reported OK: 66%$",
            "^TESTFAIL: These test cases failed: 2$",
        ];
        Assert.That(all.Where(line => !Regex.IsMatch(run.Output, line, RegexOptions.Multiline)), Is.Empty, run.Output);
        Assert.That((run.ExitCode, run.Error), Is.EqualTo((1, "")));
    }

    [TestCase("1 2 3", "1 2", 1)]
    [TestCase("1 2 3 ~2", "1 2 3", 0)]
    [TestCase("3 --strict", "3", 1)]
    [TestCase("4", "", 1)]
    [TestCase("-f 4", "4", 0)]
    [TestCase("-E excluded 1 2", "1", 0)]
    [TestCase("-l 2 to 3", "2 3", 0)]
    public async Task TheExitCodeIsZeroOnlyWhenSomethingRanAndNothingFailed(
        string arguments, string shown, int exitCode)
    {
        using var folder = Of(Passing, Failing, s_slip, Passing);
        folder.Write("data/DISABLED", "4\n");
        folder.Write("excluded", "test:2:known\n");
        var run = await CommandLine.RunAsync(folder, ["-n", .. arguments.Split(' ')]);
        Assert.That((run.Shown(), run.ExitCode), Is.EqualTo((shown, exitCode)), run.ToString());
    }

    [TestCase("--strcit", "unknown option --strcit; did you mean --strict?")]
    [TestCase("-c ./absent", "the program to test, ./absent, does not exist")]
    [TestCase("-o TESTDIR=absent", "the suite's folder absent does not exist")]
    public async Task ABadArgumentGetsOneLineAndExitCodeTwo(string arguments, string message)
    {
        using var folder = Of(Passing);
        Assert.That(
            await CommandLine.RunAsync(folder, arguments.Split(' ')),
            Is.EqualTo(new CommandResult(2, "", $"runtests: {message}\n")));
    }

    /// <summary>Each test waits for the other at a named pipe, so neither could end in a serial run.</summary>
    [TestCase("%LOGDIR")]
    [TestCase("log")]
    public async Task JobsRunAtTheSameTimeInFoldersOfTheirOwn(string log)
    {
        string Meeting(string wait) =>
            Test(Script($"echo %TESTNUMBER > {log}/mine; {wait}"), Section($"file name=\"{log}/mine\"", "%TESTNUMBER"));
        using var folder = Of(Meeting("echo > meeting"), Meeting("cat meeting"));
        var run = await RunInShellAsync(folder, "mkfifo meeting && \"$0\" -n -j2");
        Assert.That(run.Output, Does.Contain("2 tests out of 2 reported OK"), run.ToString());
    }

    [Test]
    public async Task EachInstanceOfAFileHasItsOwnVerdict()
    {
        using var folder = Of(Test(
            Script("echo %WORD"), Section("stdout", "%if WORD=b", "not", "%endif", "%WORD"),
            info: Section("params", "WORD: a b c")));
        var run = await CommandLine.RunAsync(folder, "-n", "-a");
        Assert.That(
            run.Output,
            Does.Contain("[sample (WORD=a)]").And.Contain("2 tests out of 3").And.Contain("failed: 1:WORD=b\n"));
    }

    [Test]
    public async Task NoFileOfOneTestIsLeftForTheNext()
    {
        var expectsFile = Section("file name=\"%LOGDIR/out\"", "a");
        using var folder = Of(Test(Script("echo a > %LOGDIR/out"), expectsFile), Test(Script("true"), expectsFile));
        var run = await CommandLine.RunAsync(folder, "-n", "-a");
        Assert.That(run.Output, Does.Contain("failed: 2\n"));
    }

    [Test]
    public async Task TheBundledSuiteHasNoFindings()
    {
        using var folder = new TempFolder();
        var run = await CommandLine.RunAsync(folder, "--check");
        Assert.That(run.Output, Does.StartWith("CHECKDONE: 0 findings"));
    }

    [Test]
    public async Task CheckFindsMistakesOnBothSidesOfAConditionAndRunsNothing()
    {
        var hidden = Test(
            Script("touch ran"), $"%if made-up\n{Section("stdot", "a")}%else\n{Section("stderr")}%endif\n");
        using var folder = Of(Passing, hidden, s_slip.Replace("<client>\n", "<client>\n" + Section("server", "htp")));
        var (all, sound) =
            (await CommandLine.RunAsync(folder, "--check"), await CommandLine.RunAsync(folder, "--check", "1"));
        Assert.That(
                all.Output, Does.Contain("<stdot>").And.Contain("<stderr> is never checked").And.Contain(
                    "did you mean http?").And.EndWith(
            "in 2 of 3 files\n"));
        Assert.That((all.ExitCode, sound.ExitCode), Is.EqualTo((1, 0)));
        Assert.That(Directory.GetFileSystemEntries(folder.Path), Is.EqualTo([folder["data"]]));
    }
}
