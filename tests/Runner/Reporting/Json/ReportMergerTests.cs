using RunTests.Engine.Results;
using RunTests.Runner.Reporting.Json;
using RunTests.Tests.Support;
using static RunTests.Tests.Runner.Reporting.SampleRun;

namespace RunTests.Tests.Runner.Reporting.Json;

internal sealed class ReportMergerTests
{
    private static readonly string s_first = Part(0, Events(Passed(1), Passed(3)));
    private static readonly string s_second = Part(1, Events(Passed(2)));

    [Test]
    public void WholePartsMakeOneRunWithSlotsOfTheirOwn()
    {
        var run = Merge(s_second, s_first);
        Assert.That(run.Succeeded);
        Assert.That(
            run.Results.Select(result => (result.Test.Id.Number, result.Slot)), Is.EqualTo([(1, 1), (2, 3), (3, 1)]));
    }

    [Test]
    public void AFailureInOnePartFailsTheRun() =>
        Assert.That(Merge(s_first, Part(1, Events(Failed(2)))).Succeeded, Is.False);

    [Test]
    public void AMissingPartFails() => AssertFails("part 1/2 is missing", s_first);

    [Test]
    public void ARepeatedPartFails() => AssertFails("part 0/2 is repeated", s_first, s_second, s_first);

    [Test]
    public void APartThatWasKilledFails() => AssertFails("part 1/2 is unfinished", s_first, s_second[..^20]);

    [Test]
    public void APartThatWasInterruptedFails() =>
        AssertFails("part 1/2 is unfinished", s_first, s_second.Replace("completed", "interrupted"));

    [Test]
    public void APartThatLostALineFails() => AssertFails(
        "holds 1 of its 2 results", Part(0, Events(Passed(1), Passed(3)).Where((_, index) => index != 1)), s_second);

    [Test]
    public void APartThatFailedForAReasonOfItsOwnFails() =>
        AssertFails(
            "although none of its tests did", s_first, s_second.Replace("\"succeeded\":true", "\"succeeded\":false"));

    [Test]
    public void PartsOfDifferentSplitsFail() =>
        AssertFails("different splits", s_first, s_second.Replace("digest", "other"));

    [Test]
    public void AnEmptyFileFails() => AssertFails("not a report", s_first, s_second, "");

    [Test]
    public void AFileThatIsNotThereFails() =>
        Assert.That(
            ((RunFinished)ReportMerger.Merge(["no-such.json"], 0)[^1]).Errors,
            Has.One.Contains("no-such.json cannot be read"));

    private static string Part(int index, IEnumerable<RunEvent> events) =>
        JsonReportTests.Write(new SubsetPart(new Subset(index, 2), "digest"), events);

    private static void AssertFails(string error, params string[] reports)
    {
        var run = Merge(reports);
        Assert.That(run.Succeeded, Is.False);
        Assert.That(run.Errors, Has.One.Contains(error));
    }

    private static RunFinished Merge(params string[] reports)
    {
        using var folder = new TempFolder();
        return (RunFinished)ReportMerger.Merge(reports
            .Select((report, index) => folder.Write($"{index}.json", report)), 0)[^1];
    }
}
