using RunTests.Engine.Results;
using RunTests.Engine.Scheduling;
using RunTests.Engine.Selection;
using RunTests.Format;
using RunTests.Runner.Cli;
using RunTests.Runner.Options;
using ManualClock = RunTests.Tests.Support.ManualClock;

namespace RunTests.Tests.Engine.Scheduling;

[FixtureLifeCycle(LifeCycle.InstancePerTestCase)]
internal sealed class RunStateTests
{
    private static readonly Concurrency s_serial = new(Slots: 1, Busy: 1, Adaptive: false);

    private readonly ManualClock _clock = new();

    /// <param name="verdicts">A letter for each execution, in order: passed, failed or skipped.</param>
    [TestCase("-n", "ppp", "1 2 3", true)]
    [TestCase("-n", "pf", "1 2", false)]
    [TestCase("-a", "fpp", "1 2 3", false)]
    [TestCase("-a --maxfail=2", "ff", "1 2", false)]
    [TestCase("--retry=1", "fppp", "1 2 3 1", true)]
    [TestCase("--retry=1", "fppf", "1 2 3 1", false)]
    [TestCase("--retry=1", "ff", "1 2", false)]
    [TestCase("-n", "sss", "1 2 3", false)]
    [TestCase("--min=3", "pps", "1 2 3", false)]
    public void VerdictsDecideWhatRunsAndWhetherTheRunSucceeds(
        string flags, string verdicts, string order, bool succeeds)
    {
        var state = State(flags, s_serial, Planned(1), Planned(2), Planned(3));
        var ran = new List<int>();
        while (state.StartNext() is var (job, slot))
        {
            state.End(slot, Result(job, verdicts[ran.Count]));
            ran.Add(job.Test.Info.Id.Number);
        }
        Assert.That((string.Join(' ', ran), state.Finish(interrupted: false).Succeeded), Is.EqualTo((order, succeeds)));
    }

    [Test]
    public void AnIgnoredFailureNeitherStopsNorFailsTheRun()
    {
        var state = State("-n", s_serial, Planned(1), Planned(2));
        EndNext(state, job => Result(job, 'f') with { Ignored = true });
        EndNext(state, job => Result(job, 'p'));
        Assert.That(state.Finish(interrupted: false).Succeeded, Is.True);
    }

    [Test]
    public void ALastingFaultStopsEvenARunThatGoesOn()
    {
        var state = State("-a --retry=5", s_serial, Planned(1), Planned(2));
        EndNext(state, job => Result(job, 'f') with { StopsRun = true });
        Assert.That(
            (state.StartNext() is null, state.Finish(interrupted: false).End), Is.EqualTo((true, RunEnd.Stopped)));
    }

    [Test]
    public void AnInterruptedRunIsNoSuccess()
    {
        var state = State("-n", s_serial, Planned(1), Planned(2));
        EndNext(state, job => Result(job, 'p'));
        state.Stop();
        Assert.That((state.StartNext() is null, state.Finish(interrupted: true).Succeeded), Is.EqualTo((true, false)));
    }

    [Test]
    public void InParallelLongTestsGoFirstAndASlotIsReused()
    {
        var state = State(
            "-n", new Concurrency(2, 9, Adaptive: false), Planned(1), Planned(2),
            Planned(3, new Pace(TimeSpan.FromSeconds(5), false)));
        Assert.That(StartAll(state), Is.EqualTo([(3, 1), (1, 2)]));
        state.End(2, new TestResult(Planned(1).Info, Verdict.Passed));
        Assert.That(StartAll(state), Is.EqualTo([(2, 2)]));
    }

    [TestCase(false, false, 6)]
    [TestCase(true, false, 2)]
    [TestCase(false, true, 2)]
    public void BusyTestsAreLimitedWhenAdaptingOrProtecting(bool adaptive, bool sensitive, int started)
    {
        var state = State(
            "-n", new Concurrency(8, 2, adaptive),
            [Planned(1, new Pace(default, sensitive)), .. Enumerable.Range(2, 5).Select(number => Planned(number))]);
        Assert.That(StartAll(state), Has.Count.EqualTo(started));
    }

    [Test]
    public void TestsThatComeOfAgeMakeRoom()
    {
        var state = State(
            "-n", new Concurrency(8, 2, Adaptive: true), [.. Enumerable.Range(1, 5).Select(number => Planned(number))]);
        StartAll(state);
        _clock.Elapsed += Pace.Youth / 2;
        Assert.That(StartAll(state), Is.Empty);
        _clock.Elapsed += state.NextAdmission;
        Assert.That(StartAll(state), Is.EqualTo([(3, 3), (4, 4)]));
    }

    [TestCase("-n", 9, 1)]
    [TestCase("-j4", 9, 4)]
    [TestCase("-j4", 2, 2)]
    [TestCase("-j4 -t", 1, 4)]
    [TestCase("-j4 -g", 9, 1)]
    public void ThereAreNoMoreSlotsThanCanBeUsed(string flags, int tests, int slots) =>
        Assert.That(
            Concurrency.Choose(
                    EngineOptions.ForSchedule(CommandLine.Parse(flags.Split(' '))), valgrind: false,
                    tests).Slots, Is.EqualTo(
                slots));

    private static PlannedTest Planned(int number, Pace pace = default) =>
        new(new TestInfo(new TestId(number), "", [], ""), Parameters.None, pace);

    private static TestResult Result(Job job, char verdict) =>
        new(job.Test.Info, verdict == 'p' ? Verdict.Passed : verdict == 'f' ? Verdict.Failed : Verdict.Skipped);

    private static void EndNext(RunState state, Func<Job, TestResult> result)
    {
        var (job, slot) = state.StartNext().Value;
        state.End(slot, result(job));
    }

    private static List<(int Test, int Slot)> StartAll(RunState state)
    {
        var started = new List<(int, int)>();
        while (state.StartNext() is var (job, slot))
        {
            started.Add((job.Test.Info.Id.Number, slot));
        }
        return started;
    }

    private RunState State(string flags, Concurrency concurrency, params PlannedTest[] tests) =>
        new(EngineOptions.ForSchedule(CommandLine.Parse(flags.Split(' '))), new Plan(tests, [], [], Seed: 0),
                concurrency, _clock, _ =>
            { });
}
