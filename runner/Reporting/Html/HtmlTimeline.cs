using RunTests.Engine.Results;

namespace RunTests.Runner.Reporting.Html;

/// <summary>A row for each slot, with a bar for each test that it ran. A bar links to the test.</summary>
internal static class HtmlTimeline
{
    private const int Ticks = 4;

    /// <param name="listed">The results in the order of the page's list, which gives them their anchors.</param>
    public static string Render(IReadOnlyList<TestResult> listed, TimeSpan elapsed)
    {
        var seconds = Math.Max(elapsed.TotalSeconds, 0.001);

        // Reversed, so that failures are drawn last and no neighbour covers them.
        var slots = listed.Index().Reverse().Where(test => test.Item.Slot > 0).GroupBy(test => test.Item.Slot);
        var rows = slots.OrderBy(slot => slot.Key).Select(slot => $"""
            <small>slot {slot.Key}</small>
            <div class="slot">{Markup.Join(slot, test => Bar(test.Item, test.Index, seconds))}</div>
            """);
        var axis = Enumerable.Range(0, Ticks + 1).Select(tick => $"<small>{seconds * tick / Ticks:0.##} s</small>");
        return $"<h2>Timeline</h2>\n<div id=\"timeline\">{string.Concat(rows)}"
            + $"<span></span><div id=\"axis\">{string.Concat(axis)}</div></div>";
    }

    private static string Bar(TestResult result, int index, double seconds)
    {
        var (start, length) = (result.Timings.Start.TotalSeconds, result.Timings.Total.TotalSeconds);
        var title = Markup.Escape($"{result.Test.Id.Number} {result.Test.Name} ({length:F3} s)");
        var place = $"left:{100 * start / seconds:F3}%;width:{100 * length / seconds:F3}%";
        return $"""<a class="{HtmlTest.KindOf(result).Tone}" href="#t{index}" style="{place}" title="{title}"></a>""";
    }
}
