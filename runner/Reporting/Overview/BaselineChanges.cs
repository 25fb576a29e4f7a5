using RunTests.Engine.Results;

namespace RunTests.Runner.Reporting.Overview;

/// <summary>How a run differs from its baseline.</summary>
internal static class BaselineChanges
{
    private const int MostListed = 20;

    /// <summary>Empty for a run without a baseline, and for one that is clean and as it was.</summary>
    public static IEnumerable<string> Lines(IEnumerable<TestResult> results)
    {
        var worse = results.Where(result => result.IsWorse()).Select(result => result.Test.Id).Distinct().ToList();
        var unknown = results.Where(result => result.NewToBaseline).DistinctBy(result => result.Test.Id).ToList();

        // Under --repeat a miss is mended only if no round showed it.
        var mended = results.Where(result => result.Mended.Count > 0).Select(result => result.Test.Id).ToHashSet();
        var better = results.Where(result => mended.Contains(result.Test.Id))
            .GroupBy(result => result.Test.Id).OrderBy(rounds => rounds.Key)
            .Select(rounds => Mended([.. rounds])).OfType<string>().ToList();
        if (worse.Count > 0)
        {
            yield return $"worse: {Wording.List(worse, MostListed)}";
        }
        foreach (var line in better)
        {
            yield return line;
        }
        if (unknown.Count > 0)
        {
            var missing = unknown.Count(result => result.Findings.Count > 0);
            yield return $"new: {Wording.Count(unknown.Count, "test")} that it does not know, {missing} with a miss: "
                + Wording.List(unknown.Select(result => result.Test.Id), MostListed);
        }
        if (better.Count + unknown.Count > 0)
        {
            yield return "to hold later runs to this, save it again with --save-baseline";
        }
    }

    private static string? Mended(List<TestResult> rounds) =>
        rounds[0].Mended.Where(miss => rounds.TrueForAll(round => round.Mended.Contains(miss))).ToList() is [_, ..] gone
            ? $"better: {rounds[0].Test.Id} '{rounds[0].Test.Name}' no longer shows: "
                + string.Join("; ", gone.Select(miss => miss.Seen))
            : null;
}
