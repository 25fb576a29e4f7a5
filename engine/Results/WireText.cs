using RunTests.Engine.Diffing;
using RunTests.Format;
using RunTests.Servers.Hosting;

namespace RunTests.Engine.Results;

/// <summary>Shows a test's traffic as printable lines.</summary>
internal static class WireText
{
    /// <summary>
    /// Lines such as <c>http &lt; GET / HTTP/1.1[CR][LF]</c>: received is "&lt;", sent is "&gt;" and a remark is "*".
    /// </summary>
    public static IEnumerable<string> Lines(IEnumerable<WireEvent> wire) =>
        wire.SelectMany(entry => Content(entry).Select(line => $"{entry.Actor} {Arrow(entry.Direction)} {line}"));

    public static IEnumerable<string> Content(WireEvent entry)
    {
        var lines = entry.Direction == WireDirection.Note
            ? SafeText.Lines(SafeText.Of(entry.Text))
            : Latin1.Lines(entry.Text).Select(line => VisibleText.Of(Latin1.Bytes(line)));
        return entry.Length > entry.Text.Length
            ? lines.Append($"[...{entry.Length - entry.Text.Length} more bytes...]")
            : lines;
    }

    private static char Arrow(WireDirection direction) => direction switch
    {
        WireDirection.Received => '<',
        WireDirection.Sent => '>',
        _ => '*',
    };
}
