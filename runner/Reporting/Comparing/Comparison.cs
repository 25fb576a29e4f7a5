using RunTests.Engine.Results;
using RunTests.Runner.Reporting.Json;

namespace RunTests.Runner.Reporting.Comparing;

/// <summary>What one run found in one test, over all its rounds.</summary>
/// <param name="Standing">Null if the run did not have the test.</param>
internal sealed record Showing(Standing? Standing, IReadOnlyList<string> Seen)
{
    public string Word => Standing?.Word() ?? "-";

    public bool Ran => Standing is not (null or Reporting.Standing.Skipped);
}

/// <summary>A test in which the runs differ, with a showing for each.</summary>
internal sealed record Difference(TestInfo Test, string Change, IReadOnlyList<Showing> Showings);

/// <summary>Runs side by side. What <c>--strict</c> or a baseline made of a miss plays no part.</summary>
internal sealed class Comparison
{
    private static readonly string[] s_changes = ["worse", "changed", "better", "different", "not run by all"];

    private readonly List<ILookup<TestId, TestResult>> _tests;

    /// <summary>Only reports that list their misses word them alike.</summary>
    private readonly bool _byMisses;

    public Comparison(IReadOnlyList<StoredRun> runs)
    {
        Runs = runs;
        _byMisses = runs.All(run => run.Started.Tested is not null);
        _tests =
        [
            .. runs.Select(run => run.Results.Where(result => !result.WillRetry).ToLookup(result => result.Test.Id)),
        ];
        var all = _tests.SelectMany(run => run).Select(rounds => rounds.First().Test).DistinctBy(test => test.Id)
            .Select(test => (Test: test, Showings: _tests.ConvertAll(run => Show([.. run[test.Id]]))))
            .Where(test => test.Showings.Exists(showing => showing.Ran)).ToList();
        Differences =
        [
            .. all.Select(test => new Difference(test.Test, Change(test.Showings), test.Showings))
                .Where(test => test.Change.Length > 0)
                .OrderBy(test => (Array.IndexOf(s_changes, test.Change), test.Test.Id)),
        ];
        Alike = all.Count - Differences.Count;
    }

    public IReadOnlyList<StoredRun> Runs { get; }

    public IReadOnlyList<Difference> Differences { get; }

    public int Alike { get; }

    /// <summary>As in <c>2 worse, 1 better, 400 alike</c>.</summary>
    public string Summary => string.Join(", ", Differences.CountBy(test => test.Change)
        .Select(change => $"{change.Value} {change.Key}").Append($"{Alike} alike"));

    /// <summary>The short name of a run, for the head of its column.</summary>
    public static string Letter(int run) => run < 26 ? $"{(char)('A' + run)}" : $"{run + 1}";

    public static IEnumerable<string> Describe(StoredRun run) =>
    [
        .. run.Subject.Select(fact => $"{fact.Label}: {fact.Value}"),
        $"Started: {run.Started.Time:yyyy-MM-dd HH:mm zzz}",
        .. run.Finished?.End == RunEnd.Completed ? [] : new[] { "This run ended before all its tests had run." },
    ];

    /// <summary>A heading, the tests of each standing in each run, and how many of each topic had no miss.</summary>
    public IReadOnlyList<string[]> Counts()
    {
        var runs = _tests.ConvertAll(run => run.Select(rounds => rounds.MinBy(result => result.OwnStanding())!)
            .Where(result => !result.Unchosen).ToList());
        var topics = runs.SelectMany(run => run).OrderBy(result => result.Test.Id).Select(result => result.Rule?.Topic);
        return
        [
            ["", .. Runs.Select((_, run) => Letter(run))],
            .. Enum.GetValues<Standing>().Select(standing =>
                Row(standing.Word(), run => $"{run.Count(result => result.OwnStanding() == standing)}")),
            .. topics.OfType<string>().Distinct().Select(topic =>
                Row($"passed in {topic}", run => Share(run.FindAll(result => result.Rule?.Topic == topic)))),
        ];

        string[] Row(string name, Func<List<TestResult>, string> cell) => [name, .. runs.Select(cell)];
    }

    private static string Share(List<TestResult> results) =>
        results.Count(result => result.Verdict != Verdict.Skipped) is > 0 and var ran
            ? $"{results.Count(result => result.OwnStanding() == Standing.Clean)}/{ran}"
            : "-";

    private static Showing Show(List<TestResult> rounds) => new(
        rounds.Min(result => (Standing?)result.OwnStanding()),
        [.. rounds.SelectMany(Seen).Distinct().Order(StringComparer.Ordinal)]);

    private static IEnumerable<string> Seen(TestResult result) =>
        result.Verdict == Verdict.Skipped ? [Misses.OneLine(result.SkipReason)]
        : Misses.Of(result) is [_, ..] misses ? misses.Select(miss => miss.Key().Seen)
        : result.Warnings.Select(Misses.Steady);

    /// <summary>A miss that a profile has come to excuse is no better than it was.</summary>
    private static string Direction(Showing before, Showing after) => (before.Standing, after.Standing) switch
    {
        (Standing.Clean, _) or (Standing.Warning, Standing.Failure) => "worse",
        (_, Standing.Clean) or (Standing.Failure, Standing.Warning) => "better",
        _ => (Lost: before.Seen.Except(after.Seen).Any(), Gained: after.Seen.Except(before.Seen).Any()) switch
        {
            (false, true) => "worse",
            (true, false) => "better",
            _ => "changed",
        },
    };

    /// <summary>Empty if all are alike. Only of two runs can one say which way a test went.</summary>
    private string Change(List<Showing> showings) => showings switch
    {
        _ when AreAlike(showings) => "",
        _ when AreAlike(showings.FindAll(showing => showing.Ran)) => "not run by all",
        [var before, var after] => Direction(before, after),
        _ => "different",
    };

    private bool AreAlike(List<Showing> showings) => showings.TrueForAll(showing =>
        showing.Standing == showings[0].Standing && (!_byMisses || showing.Seen.SequenceEqual(showings[0].Seen)));
}
