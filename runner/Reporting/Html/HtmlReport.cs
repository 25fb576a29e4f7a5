using System.Text;
using RunTests.Engine.Results;
using RunTests.Runner.Reporting.Overview;
using static RunTests.Runner.Reporting.Html.Markup;

namespace RunTests.Runner.Reporting.Html;

/// <summary>Writes one page that needs no other file. Its script only filters, so all can be read without it.</summary>
internal sealed class HtmlReport(Stream output) : WholeRunReport
{
    protected override void Write(RunStarted started, IReadOnlyList<TestResult> results, RunFinished finished)
    {
        var listed = results.OrderBy(result => (HtmlTest.RankOf(result), result.Test.Id)).ToList();
        var verdict = finished.Succeeded ? "passed" : "failed";
        using var page = new StreamWriter(output, new UTF8Encoding(false), leaveOpen: true);
        page.Write($"""
            {Head($"{started.Target() ?? "runtests"}: {verdict}")}
            {Summary(started, finished, verdict)}
            {HtmlOverview.Render(listed)}
            <h2 id="tests">Tests</h2>
            {Filters(listed)}

            """);
        foreach (var (index, result) in listed.Index())
        {
            page.Write(HtmlTest.Render(result, index));
        }
        page.Write($"{HtmlTimeline.Render(listed, finished.Elapsed)}\n<script>{HtmlAssets.Script}</script>\n</html>\n");
    }

    private static string Summary(RunStarted started, RunFinished finished, string verdict)
    {
        var counted = finished.Counted.ToList();
        var against = started.Target() is { } target ? $" against {Escape(target)}" : "";
        var notes = BaselineChanges.Lines(counted).Select(line => $"BASELINE: {line}").Concat(finished.Notes);
        return $"""
            <h1 class="{(finished.Succeeded ? "clean" : "failure")}">The run {verdict}{against}</h1>
            <p id="counts">{counted.Count(result => result.Verdict == Verdict.Passed)} of {counted.Count} tests OK:
            <b>{new Tally(counted)}</b>.
            {(finished.End == RunEnd.Stopped ? "A failure stopped the run before all tests had run." : "")}</p>
            {Join(finished.ProblemLines(), problem => $"<p class=\"problem\">{Escape(problem)}</p>")}
            {Facts([
                .. started.Subject.Select(fact => (fact.Label, Escape(fact.Value))),
                ("Started", $"{started.Time:yyyy-MM-dd HH:mm:ss zzz}, and took {finished.Elapsed.TotalSeconds:F1} s"),
                ("Notes", string.Join("<br>", notes.Select(Escape))),
            ])}
            <details><summary>System characteristics</summary><pre>{Escape(string.Join('\n', started.Banner))}</pre></details>
            """;
    }

    private static string Filters(List<TestResult> results)
    {
        var boxes = Join(results.GroupBy(HtmlTest.KindOf), kind => $"""
            <label class="{kind.Key.Tone}"><input type="checkbox" value="{kind.Key.Word}" checked>
            {kind.Count()} {kind.Key.Word}</label>
            """);
        var table = new TopicTable(results);
        return $"""
            <div id="filters">{boxes}{Choice("topic", table.Topics)}{Choice("level", table.Levels)}
            <input type="search" id="search" placeholder="Number, name, keyword or clause" aria-label="Filter tests">
            <button id="expand">Expand</button><button id="collapse">Collapse</button><span id="shown"></span></div>
            """;
    }

    private static string Choice(string name, IReadOnlyList<string> values) =>
        $"""<select id="{name}" aria-label="{name}"{(values.Count == 0 ? " hidden" : "")}><option value="">every {name}</option>"""
        + Join(values, value => $"""<option value="{Escape(value)}">{Escape(value)}</option>""") + "</select>";
}
