using RunTests.Engine.Results;
using RunTests.Runner.Baselines;
using RunTests.Runner.Reporting;
using RunTests.Tests.Support;
using static RunTests.Tests.Runner.Reporting.SampleRun;

namespace RunTests.Tests.Runner.Baselines;

internal sealed class BaselineJudgeTests
{
    [Test]
    public void ARecordedMissPassesQuietly([Values] Weight weight, [Values] bool strict)
    {
        var judged = Judge(Proxied(1, Miss("a", weight)), Proxied(1, Miss("a")), strict);
        Assert.That((judged.Verdict, judged.Warnings.Count, judged.IsRecorded()), Is.EqualTo((Verdict.Passed, 0, true)));
    }

    [Test]
    public void AnyNewMissFailsAlsoWithinARecordedTest([Values] Weight weight)
    {
        var judged = Judge(Proxied(1, Miss("a"), Miss("b", weight)), Proxied(1, Miss("a")));
        Assert.That((judged.Verdict, Misses.Worst(judged).Seen), Is.EqualTo((Verdict.Failed, "b")));
    }

    [Test]
    public void AMissThatHasGoneIsNamed() =>
        Assert.That(Judge(Proxied(1, Miss("a")), Proxied(1, Miss("a"), Miss("b"))).Mended.Single().Seen, Is.EqualTo("b"));

    [TestCase(false, Verdict.Passed)]
    [TestCase(true, Verdict.Failed)]
    public void ANewTestFailsOnlyUnderStrict(bool strict, Verdict verdict)
    {
        var judged = BaselineJudge.Judge(Proxied(1, Miss("a")), null, strict);
        Assert.That((judged.Verdict, judged.NewToBaseline), Is.EqualTo((verdict, true)));
    }

    [TestCase("@@ -1 +1 @@\n Host: 127.0.0.1:2222\n-old\n+new\n", Verdict.Passed)]
    [TestCase("@@ -1 +1 @@\n Host: 127.0.0.1:1111\n-old\n+newer\n", Verdict.Failed)]
    public void ADiffIsHeldToItsChangedLines(string detail, Verdict verdict) => Assert.That(
        Judge(Failed(1, detail: detail), Failed(1, detail: "@@ -1 +1 @@\n Host: 127.0.0.1:1111\n-old\n+new\n")).Verdict, Is.EqualTo(verdict));

    [Test]
    public void ACrashIsNotCoveredByAnotherMiss()
    {
        var crashed = Proxied(1, Miss("a")) with { Failure = new Failure(FailureKind.Expectation, "target", "It crashed\n") };
        Assert.That(Judge(crashed, Proxied(1, Miss("a"))).Verdict, Is.EqualTo(Verdict.Failed));
    }

    [TestCase(FailureKind.CouldNotRun)]
    [TestCase(FailureKind.TimedOut)]
    public void ATestWithoutAnAnswerIsNeverExcused(FailureKind kind)
    {
        var result = Failed(1, kind: kind);
        TestResult[] judged = [Judge(result, result), BaselineJudge.Judge(result, null, false), BaselineJudge.Accept(result)];
        Assert.That(judged.Select(one => one.Verdict), Is.All.EqualTo(Verdict.Failed));
    }

    [TestCase("the target does not upgrade", false)]
    [TestCase("no IPv6", true)]
    public void ATestThatTheTargetCanNoLongerTakeFailsTheRun(string reason, bool succeeds)
    {
        using var folder = new TempFolder();
        var gate = new BaselineGate(new(folder.Write("b", "runtests-baseline 1\npassed 1\npassed 2\nend\n"), null, false, false, false));
        var run = gate.Conclude([], (RunFinished)Events(Passed(1), Skipped(2, reason))[^1]);
        Assert.That(run.Succeeded, Is.EqualTo(succeeds));
        Assert.That(run.Errors.Concat(run.Notes), Has.Some.Contains(reason));
    }

    private static TestResult Judge(TestResult now, TestResult before, bool strict = false) =>
        BaselineJudge.Judge(now, Baseline.Empty.With([before]).Tests[before.Test.Id], strict);
}
