using RunTests.Engine.Results;

namespace RunTests.Engine.Selection;

/// <summary>Which tests are asked for, and in what order.</summary>
internal sealed record SelectionOptions
{
    /// <summary>Numbers, ranges and keywords.</summary>
    public IReadOnlyList<string> Words { get; init; } = [];

    public IReadOnlyList<string> ExcludeFiles { get; init; } = [];

    public bool RunDisabled { get; init; }

    public bool Shuffle { get; init; }

    /// <summary>As in curl's runner, it changes each month.</summary>
    public static int UsualSeed => (DateTime.UtcNow.Year * 100) + DateTime.UtcNow.Month;

    public int? Seed { get; init; }

    public int Repeat { get; init; } = 1;

    /// <summary>A test must match them all.</summary>
    public IReadOnlyList<Predicate<TestInfo>> Filters { get; init; } = [];

    public bool OnlyFailed { get; init; }

    /// <summary>What failed in the last run; null if there is no record of one.</summary>
    public IReadOnlySet<TestId>? Failed { get; init; }

    public Subset? Subset { get; init; }

    /// <summary>The times that every machine of a split has.</summary>
    public IReadOnlyDictionary<TestId, TimeSpan>? SharedDurations { get; init; }

    /// <summary>Measured times, to start long tests first.</summary>
    public IReadOnlyDictionary<TestId, TimeSpan>? Durations { get; init; }

    /// <summary>What a keyword that starts with a dash may have been meant as.</summary>
    public IEnumerable<string> FlagNames { get; init; } = [];
}
