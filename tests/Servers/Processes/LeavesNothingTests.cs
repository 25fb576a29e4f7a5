using System.Diagnostics;
using RunTests.Tests.Support;

namespace RunTests.Tests.Servers.Processes;

/// <summary>Ends the real runner in the middle of a test whose command has started a daemon.</summary>
[Platform("Linux")]
[Parallelizable(ParallelScope.All)]
internal sealed class LeavesNothingTests
{
    private const string Test = """
        <testcase>
        <info>
        <keywords>
        sample
        </keywords>
        </info>
        <client>
        <name>
        leaves a daemon with a child
        </name>
        <command type="shell">
        script
        </command>
        </client>
        </testcase>
        """;

    private const string Script = """
        (setsid env -i sh -c 'sleep 600 & echo "$0" $$ $! >ids.new; mv ids.new ids; wait' $$ &)
        exec sleep 600
        """;

    [TestCase("KILL")]
    [TestCase("TERM")]
    public async Task No_process_or_scratch_folder_outlives_the_runner(string signal)
    {
        using var folder = new TempFolder();
        using var temporary = new TempFolder();
        folder.Write("data/test1", Test);
        folder.Write("script", Script);
        var start = CommandLine.Describe(folder, "-n", "1");
        start.Environment["TMPDIR"] = temporary.Path;
        var runner = Process.Start(start);
        var id = runner.Id;
        var finished = CommandLine.FinishAsync(runner);
        Assert.That(() => File.Exists(folder["ids"]) || finished.IsCompleted, Is.True.After(120_000, 20));
        var ids = folder.Read("ids").Split(' ');
        Assert.That(ids.Count(ProcessProbe.IsAlive), Is.EqualTo(3));

        using var kill = Process.Start("sh", ["-c", $"kill -s {signal} {id}"]);
        Assert.That((await finished).ExitCode, Is.Not.Zero);
        Array.ForEach(ids, ProcessProbe.AssertEnds);
        Assert.That(() => Directory.GetDirectories(temporary.Path, "runtests-*"), Is.Empty.After(30_000, 10));
    }
}
