using RunTests.Engine.Results;
using RunTests.Runner.Reporting;

namespace RunTests.Runner.Baselines;

/// <summary>What a baseline holds of a test that ran. One without misses passed.</summary>
internal sealed record BaselineEntry(string Name, IReadOnlyList<Finding> Misses);

/// <summary>The misses that a project has accepted for now, and the tests that ran when it did.</summary>
/// <param name="Tested">What was tested, as in the banner.</param>
/// <param name="NamedProxy">The command line named a proxy, so a run that names none would test something else.</param>
internal sealed record Baseline(
    IReadOnlyList<(string Label, string Value)> Tested, bool NamedProxy,
    IReadOnlyDictionary<TestId, BaselineEntry> Tests)
{
    public static Baseline Empty { get; } = new([], false, new Dictionary<TestId, BaselineEntry>());

    /// <summary>
    /// Takes in a run. Tests outside its selection stay as they were, or saving after a few tests would
    /// make all others new, and so unable to fail.
    /// </summary>
    public Baseline With(IEnumerable<TestResult> results)
    {
        var tests = Tests.ToDictionary();
        foreach (var rounds in results.Where(result => !result.Unchosen).GroupBy(result => result.Test.Id))
        {
            var ran = rounds.Where(result => result.Verdict != Verdict.Skipped && !result.WillRetry).ToList();
            if (ran.Count > 0)
            {
                var misses = ran.SelectMany(Misses.Of).DistinctBy(miss => miss.Key());
                tests[rounds.Key] = new BaselineEntry(ran[0].Test.Name, [.. misses]);
            }
            else if (rounds.Any(BaselineJudge.TargetIsUnfit))
            {
                tests.Remove(rounds.Key);
            }
        }
        return this with { Tests = tests };
    }
}
