using RunTests.Engine.Results;
using RunTests.Runner.Reporting.Overview;
using static RunTests.Runner.Reporting.Html.Markup;

namespace RunTests.Runner.Reporting.Html;

/// <summary>The table of topic by level beside the causes. A run without proxy tests has neither.</summary>
internal static class HtmlOverview
{
    /// <param name="listed">The results in the order of the page's list, which gives them their anchors.</param>
    public static string Render(IReadOnlyList<TestResult> listed)
    {
        var counted = listed.Where(result => result.Verdict != Verdict.Skipped && !result.WillRetry).ToList();
        var table = new TopicTable(counted);
        if (table.Topics.Count == 0)
        {
            return "";
        }
        var anchors = listed.Index().ToDictionary(test => (object)test.Item, test => test.Index, ReferenceEqualityComparer.Instance);
        var causes = Join(Cause.Group(counted), cause => Render(cause, result => anchors[result]));
        return $"""
            <div id="overview"><section><h2>By topic</h2>{Table(table)}<p><small>{TopicTable.Legend}</small></p></section>
            <section id="causes"><h2>Misses by cause, worst harm first</h2>
            {(causes.Length > 0 ? causes : "<p>There were none.</p>")}</section></div>
            """;
    }

    private static string Table(TopicTable table) =>
        $"<table id=\"topics\"><tr><th></th>{Join(table.Levels, level => $"<th>{Escape(level)}</th>")}</tr>\n"
        + Join(table.Topics, topic => Row(topic, Join(table.Levels, level => Cell(table[topic, level], topic, level))))
        + Row("all", Join(table.Levels, level => Cell(table.AllOf(level), "", level))) + "</table>";

    private static string Row(string name, string cells) => $"<tr><th>{Escape(name)}</th>{cells}</tr>\n";

    private static string Cell(Tally tally, string topic, string level) => tally.Total == 0 ? "<td></td>"
        : $"""
            <td class="{ClassOf(tally.Worst)}"><a href="#tests" data-topic="{Escape(topic)}" data-level="{Escape(level)}"
            title="{tally}">{TopicTable.Cell(tally)}</a></td>
            """;

    private static string Render(Cause cause, Func<TestResult, int> anchor)
    {
        var (word, tone) = HtmlTest.KindOf(cause.Example);
        var tests = cause.Tests.DistinctBy(result => result.Test.Id).ToList();
        var links = tests.Select(result => $"""<a href="#t{anchor(result)}">{Escape($"{result.Test.Id}")}</a> {Escape(result.Test.Name)}"""
            + $" <small>{Escape(Wording.Cut(Misses.Worst(result)!.Seen, 120))}</small>");
        return $"""
            <details class="cause {tone}"><summary><b>{word}</b><em>{cause.Harm}</em>
            <span>{LinkClauses(cause.Title)}</span><small>{Wording.Count(tests.Count, "test")}</small></summary>
            {Facts([
                ("Expected", Escape(cause.Miss.Expected)),
                ("Seen", Escape(cause.Miss.Seen)),
                ("Repeat", Code(cause.Example.RepeatCommand)),
                ("Tests", string.Join("<br>", links)),
            ])}</details>

            """;
    }
}
