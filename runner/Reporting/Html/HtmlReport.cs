using System.Net;
using System.Text;
using RunTests.Engine.Results;
using RunTests.Servers.Hosting;

namespace RunTests.Runner.Reporting.Html;

/// <summary>Writes one page that needs no other file. Its script only filters, so all can be read without it.</summary>
internal sealed class HtmlReport(Stream output) : WholeRunReport
{
    /// <summary>The order of the list: what needs attention comes first.</summary>
    private static readonly Outcome[] s_order = [Outcome.Failed, Outcome.Retried, Outcome.Flaky, Outcome.Ignored, Outcome.Passed, Outcome.Skipped];

    /// <summary>All text from a test or its programs goes through here.</summary>
    public static string Escape(string text) => WebUtility.HtmlEncode(SafeText.Of(text));

    public static string ClassOf(Outcome outcome) => outcome.ToString().ToLowerInvariant();

    protected override void Write(RunStarted started, IReadOnlyList<TestResult> results, RunFinished finished)
    {
        var listed = results.OrderBy(result => Array.IndexOf(s_order, result.ToOutcome())).ThenBy(result => result.Test.Id).ToList();
        using var page = new StreamWriter(output, new UTF8Encoding(false), leaveOpen: true);
        page.Write($"""
            <!DOCTYPE html>
            <html lang="en">
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'">
            <title>runtests: {(finished.Succeeded ? "passed" : "failed")}</title>
            <style>{HtmlAssets.Style}</style>
            {Summary(started, finished)}
            {HtmlTimeline.Render(listed, finished.Elapsed)}
            <h2>Tests</h2>
            {Filters(listed)}

            """);
        for (var index = 0; index < listed.Count; index++)
        {
            page.Write(Test(listed[index], index));
        }
        page.Write($"<script>{HtmlAssets.Script}</script>\n</html>\n");
    }

    private static string Summary(RunStarted started, RunFinished finished) => $"""
        <h1 class="{(finished.Succeeded ? "passed\">The run passed" : "failed\">The run failed")}</h1>
        <p>{finished.Counted.Count(result => result.Verdict == Verdict.Passed)} of {finished.Counted.Count()} tests OK
        in {finished.Elapsed.TotalSeconds:F1} s, started {started.Time:yyyy-MM-dd HH:mm:ss zzz}.
        {(finished.End == RunEnd.Stopped ? "A failure stopped the run before all tests had run." : "")}</p>
        {string.Concat(finished.ProblemLines().Select(problem => $"<p class=\"problem\">{Escape(problem)}</p>"))}
        <details><summary>System characteristics</summary><pre>{Escape(string.Join('\n', started.Banner))}</pre></details>
        """;

    private static string Filters(List<TestResult> results)
    {
        var boxes = results.CountBy(result => ClassOf(result.ToOutcome())).Select(outcome =>
            $"""<label class="{outcome.Key}"><input type="checkbox" value="{outcome.Key}" checked> {outcome.Value} {outcome.Key}</label>""");
        return $"""
            <div id="filters">{string.Concat(boxes)}
            <input type="search" id="search" placeholder="Number, name or keyword" aria-label="Filter tests"><span id="shown"></span></div>
            """;
    }

    private static string Test(TestResult result, int index)
    {
        var outcome = ClassOf(result.ToOutcome());
        var words = Escape(string.Join(' ', [$"{result.Test.Id}", result.Test.Name, .. result.Test.Keywords, result.Headline()]));
        return $"""
            <details class="test {outcome}" id="t{index}" data-outcome="{outcome}" data-words="{words}"{(result.ToOutcome() == Outcome.Failed ? " open" : "")}>
            <summary><b>{outcome}</b><code>{result.Test.Id.Number}</code><span>{Escape(result.Test.Name)} <i>{Escape(result.Headline())}</i></span>
            <small>{(result.Verdict == Verdict.Skipped ? "" : $"{result.Timings.Total.TotalSeconds:F3} s")}</small></summary>
            <p><small>{Escape(string.Join(" | ", Facts(result).Where(fact => fact.Length > 0)))}</small></p>
            {Block(result.ExplanationLines())}{Block([.. result.Notes, .. result.UpdateLines(), .. result.WarningLines()])}{Exchange(result.Wire)}</details>

            """;
    }

    private static string[] Facts(TestResult result) =>
        [result.Test.Path, string.Join(", ", result.Test.Keywords), result.Flags, result.Slot == 0 ? "" : $"slot {result.Slot}"];

    private static string Block(IEnumerable<string> lines) =>
        string.Join('\n', lines.Select(DiffLine)) is { Length: > 0 } text ? $"<pre>{text}</pre>" : "";

    private static string DiffLine(string line) => line switch
    {
        ['-', ..] => $"<del>{Escape(line)}</del>",
        ['+', ..] => $"<ins>{Escape(line)}</ins>",
        _ => Escape(line),
    };

    private static string Exchange(IReadOnlyList<WireEvent> wire) =>
        wire.Count == 0 ? "" : $"<h3>Exchange</h3><table>{string.Concat(wire.Select(ExchangeRow))}</table>";

    private static string ExchangeRow(WireEvent entry)
    {
        var verb = entry.Direction.ToString().ToLowerInvariant();
        return $"""<tr class="{verb}"><th>{Escape(entry.Actor)} {verb}</th><td><pre>{Escape(string.Join('\n', WireText.Content(entry)))}</pre></td></tr>""";
    }
}
