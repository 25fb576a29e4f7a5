using System.Diagnostics;
using RunTests.Tests.Support;
using static RunTests.Tests.Support.SampleSuite;
using static RunTests.Tests.Support.TestText;

namespace RunTests.Tests.Runner.Cli;

/// <summary>Every run ends, and leaves no process behind.</summary>
/// <remarks>
/// The processes of a test hold the named pipe <c>alive</c> open, so reading it to its end waits for the last of them.
/// </remarks>
[Platform("Linux")]
[Parallelizable(ParallelScope.Children)]
internal sealed class EndingTests
{
    private const string Family = "exec 3> alive; sleep 600 & setsid sh -c \"sleep 600 & echo started >&3; wait\" &";

    private static readonly TimeSpan s_patience = TimeSpan.FromMinutes(2);

    [TestCase("INT", 130)]
    [TestCase("TERM", 143)]
    [TestCase("KILL", 137)]
    public async Task ASignalEndsTheRunAndEveryDescendant(string signal, int exitCode)
    {
        using var folder = Of(Passing, Test(Script($"{Family} wait")), Passing);
        await RunInShellAsync(folder, "mkfifo alive");

        // SIGINT is ignored at the start, as it is for a script's background job.
        var start = CommandLine.Describe(
            folder, "-c", "trap '' INT; TMPDIR=$PWD exec \"$0\" -n -a --junit report.xml", CommandLine.Program);
        start.FileName = "/bin/sh";
        var runner = Process.Start(start);
        var (id, finishing) = (runner.Id, CommandLine.FinishAsync(runner));
        using var alive = await Task.Run(() => File.OpenText(folder["alive"])).WaitAsync(s_patience);
        Assert.That(await alive.ReadLineAsync(), Is.EqualTo("started"));

        // Twice, as timeout sends it.
        await RunInShellAsync(folder, $"kill -{signal} {id}; kill -{signal} {id} 2>/dev/null || true");
        var run = await finishing;
        await alive.ReadToEndAsync().WaitAsync(s_patience);
        Assert.That((run.ExitCode, run.Shown()), Is.EqualTo((exitCode, "1")), run.ToString());
        if (signal != "KILL")
        {
            Assert.That(
                run.Output,
                Does.Contain("1 tests out of 1 reported OK").And.Contain("TESTFAIL: The run was interrupted"));
            Assert.That(folder.Read("report.xml").TrimEnd(), Does.EndWith("</testsuites>"));
        }
    }

    [Test]
    public async Task ChildrenThatOutliveTheCommandHoldUpNothingAndAreEnded()
    {
        using var folder = Of(Test(Script($"{Family} echo right"), Section("stdout", "right")));
        var run = await RunInShellAsync(folder, "mkfifo alive; \"$0\" -n & cat alive; wait $!");
        Assert.That((run.ExitCode, run.Shown()), Is.EqualTo((0, "1")), run.ToString());
    }

    [Test]
    public async Task ATestThatRunsOutOfTimeShowsItsExchangeAndTheRunGoesOn()
    {
        var slowEdit = Test(
            Script("yes aaaaaaaaaaaaaaaaaaaaaab | head -n 100000"),
            Section("stdout", "a") + Section("stripfile", @"s/^(a+)+\1$//"));
        using var folder = Of(
            Test(Get(), reply: Section("servercmd", "idle")), Test(Section("precheck", "sleep 600")), slowEdit);
        var run = await CommandLine.RunAsync(folder, "-n", "-a", "-j2", "--timeout=4");
        Assert.That(
            run.Output,
            Does.Contain("1: timeout FAILED").And.Contain("== The exchange so far").And.Contain("GET /1 HTTP/1.1"));
        Assert.That(run.Output, Does.Contain("2: timeout FAILED").And.Contain("failed: 1 2 3\n"));
    }

    [Test]
    public async Task ServeKeepsTheServersUpUntilItIsEnded()
    {
        using var folder = Of(Test(Get(), Request, Hello));
        var run = await RunInShellAsync(folder, """
            mkfifo said
            "$0" --serve 1 > said &
            exec < said
            while read -r line && [ "${line#Run this in}" = "$line" ]; do :; done
            read -r command && eval "$command" 2> /dev/null && cat log/curl1.out
            kill $! && wait $!
            """);
        Assert.That(
            (run.ExitCode, run.Output), Is.EqualTo((0, "HTTP/1.1 200 OK\nContent-Length: 6\n\nhello\n")),
            run.ToString());
    }

    [Test]
    public async Task AFileThatIsANamedPipeIsNotWaitedFor()
    {
        using var folder = Of(Passing);
        var run = await RunInShellAsync(folder, "mkfifo data/test2 data/DISABLED; \"$0\" -n -a");
        Assert.That(run.Output, Does.Contain("data/test2:1: error: ").And.Contain("failed: 2\n"));
    }
}
