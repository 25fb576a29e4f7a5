using RunTests.Engine.Results;

namespace RunTests.Runner.Reporting.Overview;

/// <summary>Counts executions, each under the worst that it found.</summary>
internal sealed class Tally(IEnumerable<TestResult> results)
{
    /// <summary>For each execution, whether the baseline has it.</summary>
    private readonly ILookup<Standing, bool> _by =
        results.ToLookup(result => result.ToStanding(), result => result.IsRecorded());

    public static IReadOnlyList<Standing> Missing { get; } = [Standing.Failure, Standing.Warning, Standing.Deviation];

    public int this[Standing standing] => _by[standing].Count();

    public int Total => _by.Sum(group => group.Count());

    public Standing Worst => _by.Select(group => group.Key).DefaultIfEmpty(Standing.Clean).Min();

    /// <summary>As in <c>2 failures, 1 warning, 0 known deviations</c>.</summary>
    public override string ToString() => string.Join(", ", Missing.Select(standing =>
    {
        var recorded = _by[standing].Count(isRecorded => isRecorded);
        return Wording.Count(this[standing], standing.Word()) + (recorded > 0 ? $" ({recorded} in the baseline)" : "");
    }));
}
