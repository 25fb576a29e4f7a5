using System.Text.RegularExpressions;
using RunTests.Engine.Results;

namespace RunTests.Runner.Reporting.Overview;

/// <summary>Tests whose misses probably have one cure.</summary>
/// <param name="Tests">The worst first, which is the one to show and to repeat.</param>
internal sealed partial record Cause(string Title, Finding Miss, IReadOnlyList<TestResult> Tests)
{
    public TestResult Example => Tests[0];

    public Standing Standing => Example.ToStanding();

    public string Harm => Finding.Harms[Miss.HarmRank()];

    /// <summary>
    /// What other tests saw, if it differs. Those of other clauses come first, as they are likeliest to need another
    /// cure.
    /// </summary>
    public IEnumerable<(TestId Test, string Seen)> OtherSights => Tests
        .OrderBy(result => result.Rule?.Clause == Example.Rule?.Clause)
        .Select(result => (result.Test.Id, Misses.Worst(result)!.Seen))
        .Where(other => other.Seen != Miss.Seen).DistinctBy(other => other.Seen);

    /// <summary>Worst harm first. What is already known, from a profile or a baseline, comes last.</summary>
    public static IReadOnlyList<Cause> Group(IEnumerable<TestResult> results)
    {
        var singles =
            from result in results
            let miss = Misses.Worst(result)
            where miss is not null
            orderby result.ToStanding(), miss.HarmRank(), result.Test.Id
            select new Cause(TitleOf(result, miss), miss, [result]);
        var causes = singles.GroupBy(SymptomOf).SelectMany(UnderOneTitle).GroupBy(SectionOf).SelectMany(UnderOneTitle)
            .OrderBy(single => (single.Standing, single.Miss.HarmRank()))
            .GroupBy(single => (single.Title, single.Example.IsRecorded(), single.Standing == Standing.Deviation))
            .Select(same => same.First() with { Tests = [.. same.Select(single => single.Example)] });
        return [.. causes.OrderBy(cause => (
            cause.Example.IsRecorded(), cause.Standing == Standing.Deviation, cause.Miss.HarmRank(), cause.Standing,
            -cause.Tests.Count, cause.Example.Test.Id))];
    }

    /// <summary>
    /// One fault trips tests of many clauses. Those with the same key go under the commonest of them.
    /// </summary>
    private static IEnumerable<Cause> UnderOneTitle(IGrouping<string, Cause> same)
    {
        var title = same.CountBy(single => single.Title).MaxBy(count => count.Value).Key;
        return same.Key.Length == 0 ? same : same.Select(single => single with { Title = title });
    }

    /// <summary>
    /// Empty unless it is so particular that two faults are unlikely to share it, as they may a status.
    /// </summary>
    private static string SymptomOf(Cause single) =>
        single.Miss.Weight == Weight.Deviation ? "" : TellingSymptom().Match(single.Miss.Seen).Value;

    /// <summary>Within a topic, one section of an RFC is usually one piece of a proxy's code.</summary>
    private static string SectionOf(Cause single) =>
        single.Title.StartsWith("RFC ") && single.Title.Split(':') is [var section, _, ..]
            ? $"{single.Example.Rule?.Topic} {section} {single.Harm}"
            : "";

    private static string TitleOf(TestResult result, Finding miss) => Misses.OneLine(result switch
    {
        { Failure.Kind: FailureKind.TimedOut } => "The test did not end in time",
        { Failure.Kind: FailureKind.CouldNotRun, Findings: [_, ..] } => $"The test could not run: {miss.Seen}",
        { Failure.Kind: FailureKind.CouldNotRun } => $"The test could not run ({result.Failure.Subject})",
        _ when miss.Harm == "crash" => "The target crashed",
        _ when miss is { Weight: Weight.Deviation, Reason: [_, ..] } => miss.Reason,
        { Rule.Clause: [_, ..] clause } => clause,
        _ => result.Test.Name,
    });

    [GeneratedRegex(@"^(?:\w+ (?:header|trailer) \S+ is absent|the \w+ body has [0-9]{3,} bytes)")]
    private static partial Regex TellingSymptom();
}
