using RunTests.Runner.Reporting.Comparing;
using static RunTests.Runner.Reporting.Html.Markup;

namespace RunTests.Runner.Reporting.Html;

/// <summary>A comparison as one page, with a column for each run.</summary>
internal static class HtmlComparison
{
    public static string Page(Comparison comparison)
    {
        var names = Join(comparison.Runs.Index(), run =>
            $"<th>{Comparison.Letter(run.Index)}: {Escape(run.Item.Target ?? run.Item.Path)}</th>");
        var about = Join(comparison.Runs, run =>
            $"<td><small>{string.Join("<br>", Comparison.Describe(run).Prepend(run.Path).Select(Escape))}</small></td>");
        var counts = Join(comparison.Counts().Skip(1), row =>
            $"<tr><th>{Escape(row[0])}</th>{Join(row.Skip(1), cell => $"<td>{cell}</td>")}</tr>\n");
        return $"""
            {Head("runtests: comparison")}
            <h1>{comparison.Summary}</h1>
            <table class="compared"><tr><th></th>{names}</tr><tr><th></th>{about}</tr>
            {counts}</table>
            <h2>Tests that differ</h2>
            <table class="compared" id="differences"><tr><th></th>{names}</tr>
            {Join(comparison.Differences, Row)}</table>
            </html>

            """;
    }

    private static string Row(Difference test) =>
        $"<tr><th>{Code($"{test.Test.Id}")} {Escape(test.Test.Name)} <small>{test.Change}</small></th>{Join(test.Showings, Cell)}</tr>\n";

    private static string Cell(Showing showing) =>
        $"""<td class="{ClassOf(showing.Standing ?? Standing.Skipped)}"><b>{showing.Word}</b>"""
        + Join(showing.Seen, seen => $"<br><small>{Escape(seen)}</small>") + "</td>";
}
