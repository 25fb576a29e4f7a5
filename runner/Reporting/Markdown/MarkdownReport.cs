using System.Text;
using System.Text.RegularExpressions;
using RunTests.Engine.Results;
using RunTests.Runner.Reporting.Overview;

namespace RunTests.Runner.Reporting.Markdown;

/// <summary>Writes the overview as Markdown, for a CI job's summary or a comment on a change.</summary>
internal sealed partial class MarkdownReport(Stream output) : WholeRunReport
{
    private const int MostCauses = 50;
    private const int TestsListed = 12;
    private const int WidestText = 300;

    protected override void Write(RunStarted started, IReadOnlyList<TestResult> results, RunFinished finished)
    {
        var counted = finished.Counted.ToList();
        var (tally, table) = (new Tally(counted), new TopicTable(counted));
        var causes = Cause.Group(counted.Where(result => !result.IsRecorded()));
        string[] facts =
        [
            .. finished.ProblemLines(),
            .. started.Subject.Select(fact => $"{fact.Label}: {fact.Value}"),
            .. BaselineChanges.Lines(counted).Select(line => $"BASELINE: {line}"),
            .. finished.Notes,
        ];
        string[] lines =
        [
            $"## The run {(finished.Succeeded ? "passed" : "failed")}",
            "",
            $"{tally} in {Wording.Count(tally.Total, "test")}.",
            "",
            .. facts.Select(fact => $"- {Code(fact)}"),
            .. causes.Count == 0 ? [] : new[] { "", "### Misses by cause, worst harm first", "" },
            .. causes.Take(MostCauses).SelectMany(Describe),
            .. causes.Count <= MostCauses ? [] : new[] { $"- and {causes.Count - MostCauses} more" },
            .. table.Topics.Count == 0 ? [] : Table(table.Rows()),
        ];
        output.Write(Encoding.UTF8.GetBytes(string.Join('\n', lines) + "\n"));
    }

    private static string[] Describe(Cause cause) =>
    [
        $"- **{cause.Standing.Word()}, {cause.Harm}:** {Code(cause.Title)}",
        $"  - tests: {Code(Wording.List(cause.Tests.Select(result => result.Test.Id), TestsListed))}",
        $"  - seen: {Code(Wording.Cut(cause.Miss.Seen, WidestText))}",
        .. cause.Example.RepeatCommand is [_, ..] command ? [$"  - repeat: {Code(command)}"] : Array.Empty<string>(),
    ];

    private static string[] Table(IReadOnlyList<string[]> rows) =>
    [
        "", "### By topic", "", $"{TopicTable.Legend}.", "",
        Row(rows[0]), string.Concat(rows[0].Select(_ => "| --- ")) + "|", .. rows.Skip(1).Select(Row),
    ];

    private static string Row(string[] cells) =>
        $"| {string.Join(" | ", cells.Select(cell => Code(cell).Replace("|", "\\|")))} |";

    /// <summary>Only in a code span is text safe from all of a site's markup, mentions and links.</summary>
    private static string Code(string text)
    {
        var line = Misses.OneLine(text);
        var fence = new string('`', Backticks().Matches(line).Select(run => run.Length).DefaultIfEmpty().Max() + 1);
        return fence.Length > 1 || line.Length == 0 ? $"{fence} {line} {fence}" : $"`{line}`";
    }

    [GeneratedRegex("`+")]
    private static partial Regex Backticks();
}
