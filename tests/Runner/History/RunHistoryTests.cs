using RunTests.Engine.Results;
using RunTests.Runner.History;
using RunTests.Tests.Runner.Reporting;
using RunTests.Tests.Support;
using static RunTests.Tests.Runner.Reporting.SampleRun;

namespace RunTests.Tests.Runner.History;

internal sealed class RunHistoryTests
{
    /// <summary>A file in format 1. Later versions must still read it, or take a new number.</summary>
    private const string Sample = "runtests-history 1\nsuite /src/data\n1\t250\n3:proto=h2\t250\tfailed\n";

    private static readonly TestId s_instance = new(3, "proto=h2");

    [Test]
    public void WritesFormatTwo()
    {
        using var folder = new TempFolder();
        Record(folder, false, Failed(3) with { Test = Info(3) with { Id = s_instance } }, Skipped(2), Passed(1));
        Assert.That(folder.Read("history"), Is.EqualTo(Sample.Replace("history 1", "history 2")));
    }

    [Test]
    public void ReadsFormatOne()
    {
        using var folder = new TempFolder();
        var path = folder.Write("history", Sample);
        Assert.That(RunHistory.Load(path, "/src/data").Failed, Is.EquivalentTo([s_instance]));
        Assert.That(DurationsFile.Read(path)[new TestId(1)].TotalMilliseconds, Is.EqualTo(250));
    }

    [TestCase("")]
    [TestCase("\0\u00ff\u00fe")]
    [TestCase("runtests-history 3\nsuite /src/data\n")]
    [TestCase("runtests-history 1\nsuite /other/data\n1\t5\n")]
    [TestCase(Sample + "4\t99999999999999999999\n")]
    [TestCase(Sample + "4\t5\tfai")]
    public void ADamagedOrForeignFileIsNoHistoryAndIsReplaced(string content)
    {
        using var folder = new TempFolder();
        Assert.That(RunHistory.Load(folder.Write("history", content), "/src/data"), Is.Null);
        Assert.That(Record(folder, false, Failed(7)).Failed, Is.EquivalentTo([new TestId(7)]));
    }

    [TestCase(false, "")]
    [TestCase(true, "2")]
    public void OnlyARerunKeepsTheFailuresThatItDidNotReach(bool rerun, string failed)
    {
        using var folder = new TempFolder();
        Record(folder, false, Failed(1), Failed(2));
        var history = Record(folder, rerun, Passed(1));
        Assert.That((string.Join(' ', history.Failed), history.Durations.Count), Is.EqualTo((failed, 2)));
    }

    [Test]
    public void APlaceThatCannotBeWrittenLeavesNothingBehind()
    {
        using var folder = new TempFolder();
        Directory.CreateDirectory(folder["history"]);
        Assert.That(Record(folder, false, Passed(1)), Is.Null);
        Assert.That(Directory.GetFiles(folder.Path), Is.Empty);
    }

    [Test]
    public void KeepsWhatWasTested()
    {
        using var folder = new TempFolder();
        (string, string)[] flags = [("--target-command", "a\tb\n%TARGETPORT %0A \u00e9")];
        new HistoryRecorder(folder["history"], "s", false, flags).Play(Against("nginx 1.2", Passed(1)));
        var history = RunHistory.Load(folder["history"], "s");
        Assert.That(history.Flags, Is.EqualTo(flags));
        Assert.That(history.Subject, Does.Contain(("Target", "nginx 1.2")));
    }

    [TestCase(1, "")]
    [TestCase(2, "1")]
    [TestCase(3, "1 2")]
    public void ARunThatIsKilledLeavesItsFailures(int events, string failed)
    {
        using var folder = new TempFolder();
        Record(folder, false, Passed(1));
        new HistoryRecorder(folder["history"], "/src/data", false, []).Play(Events(Failed(1), Failed(2)).Take(events));
        var history = RunHistory.Load(folder["history"], "/src/data");
        Assert.That((string.Join(' ', history.Failed), history.Unfinished), Is.EqualTo((failed, true)));
    }

    [Test]
    public async Task ABareRerunTestsWhatTheLastRunTested()
    {
        using var folder = SampleSuite.Of(SampleSuite.Failing);
        await CommandLine.RunAsync(folder, "-n", "--strict", "-P", "127.0.0.1:1");
        var rerun = await CommandLine.RunAsync(folder, "-n", "--failed");
        Assert.That(rerun.Output, Does.Contain("As in the last run: --strict -P 127.0.0.1:1").And.Contain("* Proxy: 127.0.0.1:1"));
    }

    private static RunHistory Record(TempFolder folder, bool rerun, params TestResult[] results)
    {
        new HistoryRecorder(folder["history"], "/src/data", rerun, []).Play(Events(results));
        return RunHistory.Load(folder["history"], "/src/data");
    }
}
