using RunTests.Engine.Results;
using RunTests.Runner.Reporting.Overview;
using static RunTests.Runner.Reporting.Html.Markup;

namespace RunTests.Runner.Reporting.Html;

/// <summary>One result in the page's list.</summary>
internal static class HtmlTest
{
    /// <summary>The order of the list: what needs attention comes first.</summary>
    private static readonly string[] s_order =
        ["failed", "retried", "flaky", "ignored", "new", "warning", "deviation", "recorded", "passed", "skipped"];

    /// <summary>The word that a result is filtered by, and the class that colours it.</summary>
    public static (string Word, string Tone) KindOf(TestResult result) => (result.ToOutcome(), result.ToStanding()) switch
    {
        (Outcome.Failed, _) => ("failed", "failure"),
        (Outcome.Skipped, _) => ("skipped", "skipped"),
        (not Outcome.Passed and var outcome, _) => (outcome.ToString().ToLowerInvariant(), "warning"),
        (_, Standing.Clean) => ("passed", "clean"),
        _ when result.IsRecorded() => ("recorded", "deviation"),
        _ when result.NewToBaseline => ("new", "warning"),
        (_, var standing) => (ClassOf(standing), ClassOf(standing)),
    };

    public static int RankOf(TestResult result) => Array.IndexOf(s_order, KindOf(result).Word);

    public static string Render(TestResult result, int index)
    {
        var (word, tone) = KindOf(result);
        var (test, message) = (result.Test, result.Message());
        var brief = result.Findings.Count > 0 ? Misses.Worst(result)!.Seen : message;
        var words = string.Join(' ', [$"{test.Id}", test.Name, .. test.Keywords, message, result.Rule?.Clause]);

        // Where there is an overview, that is what the page opens on.
        var open = word == "failed" && result.Rule is null ? " open" : "";
        return $"""
            <details class="test {tone}" id="t{index}" data-kind="{word}" data-words="{Escape(words)}"
            data-topic="{Escape(TopicTable.TopicOf(result))}" data-level="{Escape(TopicTable.LevelOf(result))}"{open}>
            <summary><b>{word}</b><code>{test.Id.Number}</code><span>{Escape(test.Name)} <i>{Escape(Wording.Cut(brief, 160))}</i></span>
            <small>{(result.Verdict == Verdict.Skipped ? "" : $"{result.Timings.Total.TotalSeconds:F3} s")}</small></summary>
            {Facts(FactsOf(result))}{Block(Explanation(result))}{SequenceDiagram.Render(result)}{Reproducer(result)}</details>

            """;
    }

    private static IEnumerable<(string, string)> FactsOf(TestResult result)
    {
        string[] about = [result.Test.Path, string.Join(", ", result.Test.Keywords), result.Flags];
        return
        [
            (result.Rule?.Level is [_, ..] level ? level : "Rule", LinkClauses(result.Rule?.Clause ?? "")),
            .. result.Findings.SelectMany(miss => new[] { ("Expected", Escape(miss.Expected)), ("Seen", Seen(miss)) }),
            .. result.Mended.Select(miss => ("No longer", Escape(miss.Seen))),
            ("Repeat", Code(result.RepeatCommand)),
            ("Test", $"<small>{Escape(string.Join(" | ", about.Where(fact => fact.Length > 0)))}</small>"),
        ];
    }

    private static string Seen(Finding miss)
    {
        var mark = miss.Mark switch
        {
            BaselineMark.Recorded => "in the baseline",
            BaselineMark.Worse => "not in the baseline",
            _ => "",
        };
        string[] remarks = [miss.Weight.ToString().ToLowerInvariant(), miss.Harm, mark, miss.Reason];
        return $"<mark>{Escape(miss.Seen)}</mark> <small>{Escape(string.Join(", ", remarks.Where(remark => remark.Length > 0)))}</small>";
    }

    private static IEnumerable<string> Explanation(TestResult result) =>
    [
        .. result.Failure?.LocationLines() ?? [],
        .. Untold(result, SafeText.Lines(result.Failure?.Detail ?? "")),
        .. result.Notes,
        .. result.UpdateLines(),
        .. Untold(result, result.WarningLines().SelectMany(SafeText.Lines)),
    ];

    /// <summary>
    /// A text for the console holds the misses and the traffic too, which the page shows in their own places.
    /// </summary>
    private static IEnumerable<string> Untold(TestResult result, IEnumerable<string> lines)
    {
        var told = result.Wire.Select(entry => entry.Direction switch
        {
            Servers.Hosting.WireDirection.Note => $"{entry.Actor} {entry.Text}",
            Servers.Hosting.WireDirection.Sent => $"{entry.Actor} sent:",
            _ => $"{entry.Actor} got:",
        }).Append($"{result.Rule?.Level}: {result.Rule?.Clause}").ToHashSet();
        var leftOut = false;
        foreach (var line in lines)
        {
            if (!line.StartsWith(' '))
            {
                leftOut = told.Contains(line) || (result.Findings.Count > 0 && line.StartsWith("expected: "));
            }
            if (!leftOut)
            {
                yield return line;
            }
        }
    }

    private static string Block(IEnumerable<string> lines) =>
        string.Join('\n', lines.Select(DiffLine)) is { Length: > 0 } text ? $"<pre>{text}</pre>" : "";

    private static string DiffLine(string line) => line switch
    {
        ['-', ..] => $"<del>{Escape(line)}</del>",
        ['+', ..] => $"<ins>{Escape(line)}</ins>",
        _ => Escape(line),
    };

    private static string Reproducer(TestResult result) => result.Reproducer.Length == 0 ? ""
        : $"""
            <details class="reproducer"><summary>To confirm it without runtests</summary>
            <pre>{Escape(result.Reproducer)}</pre></details>
            """;
}
