namespace RunTests.Runner.Reporting.Comparing;

/// <summary>A comparison for the console.</summary>
internal static class ComparisonText
{
    private const int WidestText = 160;

    /// <param name="brief">Leave out what each run saw.</param>
    public static IEnumerable<string> Lines(Comparison comparison, bool brief) =>
    [
        .. comparison.Runs.SelectMany((run, index) =>
            Comparison.Describe(run).Select(line => $"   {line}").Prepend($"{Comparison.Letter(index)}: {run.Path}")),
        "",
        .. TextTable.Lines(comparison.Counts()),
        .. comparison.Differences.Count == 0 ? [] : Differences(comparison, brief),
        "",
        $"COMPARED: {comparison.Summary}",
    ];

    private static IEnumerable<string> Differences(Comparison comparison, bool brief)
    {
        var table = TextTable.Lines(
        [
            ["test", "", .. comparison.Runs.Select((_, run) => Comparison.Letter(run)), ""],
            .. comparison.Differences.Select(Row),
        ]).ToList();
        var rows = comparison.Differences.Zip(table.Skip(1), (test, row) => (brief ? [] : Seen(test)).Prepend(row));
        return ["", table[0], .. rows.SelectMany(lines => lines)];
    }

    private static string[] Row(Difference test) =>
        [$"{test.Test.Id}", test.Change, .. test.Showings.Select(showing => showing.Word), test.Test.Name];

    private static IEnumerable<string> Seen(Difference test) => test.Showings.SelectMany((showing, run) =>
        showing.Seen.Select(seen => $"    {Comparison.Letter(run)}: {Wording.Cut(seen, WidestText)}"));
}
