using RunTests.Engine.Results;
using RunTests.Servers.Hosting;
using static RunTests.Runner.Reporting.Html.Markup;

namespace RunTests.Runner.Reporting.Html;

/// <summary>
/// Draws a test's traffic as arrows between lifelines. Only our own actors record, so an arrow's other end is
/// the proxy if there is one, and else the client.
/// </summary>
internal static class SequenceDiagram
{
    /// <summary>The first arrows show their bytes at once, and the rest when asked.</summary>
    private const int OpenArrows = 8;

    public static string Render(TestResult result)
    {
        if (result.Wire.Count == 0)
        {
            return "";
        }
        var proxied = result.Rule is not null || result.Wire.Any(entry => IsClient(entry) || entry.Actor.StartsWith("backend"));
        string[] lanes = proxied ? ["client", "proxy", "backend"] : ["client", "server"];
        return $"""<div class="sequence lanes{lanes.Length}"><header>{Join(lanes, lane => $"<span>{lane}</span>")}</header>"""
            + Join(result.Wire.Index(), entry => Step(entry.Item, proxied, entry.Index < OpenArrows)) + "</div>";
    }

    private static bool IsClient(WireEvent entry) => entry.Actor.StartsWith("client");

    private static string Step(WireEvent entry, bool proxied, bool open)
    {
        var side = !proxied ? "whole" : IsClient(entry) ? "front" : "back";
        var lines = WireText.Content(entry).ToList();
        if (entry.Direction == WireDirection.Note)
        {
            return $"""<p class="note {side}">{Escape($"{entry.Actor} {string.Join(' ', lines)}")}</p>""";
        }
        var sent = entry.Direction == WireDirection.Sent;
        var first = lines.FirstOrDefault("").Replace("[CR][LF]", "");
        return $"""
            <details class="arrow {side} {(sent == IsClient(entry) ? "right" : "left")}"{(open ? " open" : "")}>
            <summary><code>{Escape(Wording.Cut(first, 60))}</code>
            <small>{Escape(entry.Actor)} {(sent ? "sent" : "got")} {entry.Length} B</small></summary>
            <pre>{Escape(string.Join('\n', lines))}</pre></details>
            """;
    }
}
