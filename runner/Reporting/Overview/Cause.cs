using RunTests.Engine.Results;

namespace RunTests.Runner.Reporting.Overview;

/// <summary>Tests whose misses probably have one cure.</summary>
/// <param name="Tests">The worst first, which is the one to show and to repeat.</param>
internal sealed record Cause(string Title, Finding Miss, IReadOnlyList<TestResult> Tests)
{
    public TestResult Example => Tests[0];

    public Standing Standing => Example.ToStanding();

    public string Harm => Finding.Harms[Miss.HarmRank()];

    /// <summary>Worst harm first. What is already known, from a profile or a baseline, comes last.</summary>
    public static IReadOnlyList<Cause> Group(IEnumerable<TestResult> results)
    {
        var missed =
            from result in results
            let miss = Misses.Worst(result)
            where miss is not null
            orderby result.ToStanding(), miss.HarmRank(), result.Test.Id
            group (result, miss) by (Title: TitleOf(result, miss), Recorded: result.IsRecorded()) into same
            select new Cause(same.Key.Title, same.First().miss, [.. same.Select(test => test.result)]);
        return [.. missed.OrderBy(cause => (
            cause.Example.IsRecorded(), cause.Standing == Standing.Deviation, cause.Miss.HarmRank(), cause.Standing,
            -cause.Tests.Count, cause.Example.Test.Id))];
    }

    private static string TitleOf(TestResult result, Finding miss) => Misses.OneLine(result switch
    {
        { Failure.Kind: FailureKind.TimedOut } => "The test did not end in time",
        { Failure.Kind: FailureKind.CouldNotRun } => $"The test could not run ({result.Failure.Subject})",
        _ when miss.Harm == "crash" => "The target crashed",
        _ when miss is { Weight: Weight.Deviation, Reason: [_, ..] } => miss.Reason,
        { Rule.Clause: [_, ..] clause } => clause,
        _ => result.Test.Name,
    });
}
