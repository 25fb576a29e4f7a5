using RunTests.Engine.Results;

namespace RunTests.Runner.Reporting.Overview;

/// <summary>The tests that stand for a rule, by topic and level.</summary>
internal sealed class TopicTable
{
    public const string Legend = "tests without a miss / tests run; F failures, W warnings, D known deviations";

    private static readonly string[] s_levels = ["MUST", "SHOULD", "MAY", "common practice"];

    private readonly ILookup<(string Topic, string Level), TestResult> _cells;

    public TopicTable(IEnumerable<TestResult> results)
    {
        var ruled = results.Where(result => result.Rule is not null).OrderBy(result => result.Test.Id).ToList();
        _cells = ruled.ToLookup(result => (TopicOf(result), LevelOf(result)));
        Topics = [.. ruled.Select(TopicOf).Distinct()];
        Levels = [.. ruled.Select(LevelOf).Distinct().OrderBy(level => (uint)Array.IndexOf(s_levels, level))];
    }

    /// <summary>In the order of their first tests.</summary>
    public IReadOnlyList<string> Topics { get; }

    public IReadOnlyList<string> Levels { get; }

    public Tally this[string topic, string level] => new(_cells[(topic, level)]);

    public Tally AllOf(string level) => new(Topics.SelectMany(topic => _cells[(topic, level)]));

    public static string TopicOf(TestResult result) => result.Rule?.Topic is [_, ..] topic ? topic : "other";

    public static string LevelOf(TestResult result) => result.Rule?.Level is [_, ..] level ? level : "no level";

    /// <summary>As in <c>7/10 2F 1W</c>. <see cref="Legend"/> explains it.</summary>
    public static string Cell(Tally tally) => tally.Total == 0 ? "-" : string.Join(' ',
    [
        $"{tally[Standing.Clean]}/{tally.Total}",
        .. Tally.Missing.Where(standing => tally[standing] > 0)
        .Select(standing => $"{tally[standing]}{$"{standing}"[0]}"),
    ]);

    /// <summary>The heading, a row for each topic, and the totals.</summary>
    public IReadOnlyList<string[]> Rows() =>
    [
        ["topic", .. Levels],
        .. Topics.Select(topic => (string[])[topic, .. Levels.Select(level => Cell(this[topic, level]))]),
        ["all", .. Levels.Select(level => Cell(AllOf(level)))],
    ];
}
