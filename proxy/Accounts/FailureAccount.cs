using RunTests.Engine.Extension;
using RunTests.Engine.Results;
using RunTests.Format;
using RunTests.Proxy.Judging;
using RunTests.Servers.Hosting;

namespace RunTests.Proxy.Accounts;

/// <summary>
/// What a reader needs to judge a proxy's failure: the rule, both sides of the wire, and the proxy's own log.
/// </summary>
internal static class FailureAccount
{
    private const int MostEvents = 16;
    private const int MostLines = 24;
    private const int MostBinary = 32;
    private const int WidestLine = 160;

    public static string Of(TestRun run, string target, string log)
    {
        var duty = new Duty(run.Test);
        IEnumerable<string> lines =
        [
            .. duty.Clause.Length > 0 ? [$"{duty.Level}: {duty.Clause}"] : Array.Empty<string>(),
            .. Block("the client ran", Latin1.Lines(run.CommandLine)),
            .. Lines(run.Exchange.Wire.Events),
            .. Block("the client got", run.CommandLine.Length > 0 ? Content(Output(run.DataPath)) : []),
            .. Block($"{target} logged", Latin1.Lines(log).TakeLast(MostLines)),
        ];
        return string.Concat(lines.Select(line => line + "\n"));
    }

    public static IEnumerable<string> Lines(IReadOnlyList<WireEvent> events) =>
        events.Take(MostEvents).SelectMany(Describe)
        .Concat(events.Count > MostEvents ? [$"[{events.Count - MostEvents} more events; -d shows them]"] : []);

    private static IEnumerable<string> Describe(WireEvent entry) => entry.Direction switch
    {
        WireDirection.Note => [$"{entry.Actor} {entry.Text}"],
        WireDirection.Sent => Block($"{entry.Actor} sent", Content(entry)),
        _ => Block($"{entry.Actor} got", Content(entry)),
    };

    /// <summary>Long binary content tells a reader nothing, so only its size is shown.</summary>
    private static IEnumerable<string> Content(WireEvent entry)
    {
        var binary = entry.Text.Count(letter => letter > '~') > MostBinary
            ? entry.Text.AsSpan().IndexOfAnyInRange('\x7f', '\xff')
            : -1;
        return WireText.Content(
            binary < 0 ? entry : entry with { Text = entry.Text[..(entry.Text.LastIndexOf('\n', binary) + 1)] });
    }

    private static IEnumerable<string> Block(string heading, IEnumerable<string> content)
    {
        var lines = content.Select(line => line.TrimEnd('\n'))
            .Select(line => line.Length > WidestLine ? line[..WidestLine] + "..." : line).ToList();
        return lines.Count == 0 ? [] :
        [
            $"{heading}:",
            .. lines.Take(MostLines).Concat(lines.Count > MostLines ? ["..."] : []).Select(line => $"    {line}"),
        ];
    }

    private static WireEvent Output(string path)
    {
        using var file = File.Exists(path) ? File.OpenRead(path) : Stream.Null;
        var head = new byte[MostLines * WidestLine];
        return new WireEvent(
            "client", WireDirection.Received,
            Latin1.Text(head.AsSpan(0, file.ReadAtLeast(head, head.Length, throwOnEndOfStream: false))), file.Length);
    }
}
