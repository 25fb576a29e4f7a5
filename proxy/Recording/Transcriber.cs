using System.Globalization;
using System.Text.RegularExpressions;
using RunTests.Format;
using RunTests.Proxy.Messages;
using RunTests.Proxy.Scripts;

namespace RunTests.Proxy.Recording;

/// <summary>Writes a recorded exchange as a test that plays both of its sides through a target.</summary>
/// <param name="clientPort">The port that the client connected to.</param>
internal sealed partial class Transcriber(RecordedExchange exchange, int clientPort, int serverPort, DateTimeOffset now)
{
    /// <summary>Larger content is replaced by a pattern of its size.</summary>
    private const int LargestWritten = 256 * 1024;

    private const int LargestQuoted = 200;
    private const int ChunkSize = 16 * 1024;
    private const int LongestName = 60;

    private readonly Secrets _secrets = new(new[] { exchange.Request, exchange.Reply.Final }
        .SelectMany(message => message.Headers.Concat(message.Trailers)));

    public WrittenTest ToTest()
    {
        var (request, response) = (exchange.Request, exchange.Reply.Final);
        var target = Data(request.Target);
        List<string> raw =
        [
            $"request {request.Method.Replace("%", "")} {target}{(request.Version == "HTTP/1.0" ? " HTTP/1.0" : "")}",
            .. Message(request, hasContent: true),
            "read",
        ];
        var hasContent = request.Method != "HEAD" && response.Status is not (204 or 304);
        List<string> backend =
        [
            // A backend sends 100 by itself.
            .. exchange.Reply.Interim.Where(interim => interim.Status != 100)
            .SelectMany(interim => Response(interim, hasContent: false)),
            .. Response(response, hasContent),
            .. response.KeepsAlive ? Array.Empty<string>() : ["close"],
        ];
        List<string> expect =
        [
            $"request method = {Data(request.Method)}",
            $"response status {response.Status}",
            .. response.Body.Length is > 0 and <= LargestQuoted
                ? [$"response body = {Content(response)}"]
                : Array.Empty<string>(),
            "exchange intact",
        ];
        var path = string.Concat(
            _secrets.Hide(request.Path).Take(LongestName).Select(letter => NameSafe(letter) ? letter : '_'));
        return new($"Recorded: {Data(request.Method)} {path} gets {response.Status}", "", raw, backend, expect)
        {
            Keywords = ["recorded"],
        };

        static bool NameSafe(char letter) => char.IsAsciiLetterOrDigit(letter) || "/.-*".Contains(letter);
    }

    private static bool Is(Field field, params string[] names) =>
        names.Contains(field.Name, StringComparer.OrdinalIgnoreCase);

    private IEnumerable<string> Response(HttpMessage response, bool hasContent) =>
        Message(response, hasContent).Prepend($"> {Data(response.StartLine)}");

    private IEnumerable<string> Message(HttpMessage message, bool hasContent)
    {
        var fields = message.Headers
            .Where(field => !Is(field, "Host") && !(hasContent && Is(field, "Content-Length", "Transfer-Encoding")));
        var isChunked = hasContent && message.Lists("Transfer-Encoding", "chunked");
        string[] send = message.Body.IsEmpty ? [] : [Content(message)];
        string[] content = (isChunked, send) switch
        {
            (true, [var data]) when message.Trailers.Count == 0 => [$"chunked {ChunkSize} {data}"],
            (true, _) =>
                [
                    "> Transfer-Encoding: chunked", ">", .. send.Select(data => $"chunk {data}"), "last-chunk",
                    .. message.Trailers.Select(Line), ">",
                ],
            _ when !hasContent || message.Header("Content-Length").Count == 0 =>
                [">", .. send.Select(data => $"send {data}")],
            (_, [var data]) => [$"body {data}"],
            _ => ["> Content-Length: 0", ">"],
        };
        return fields.Select(Line).Concat(content);
    }

    private string Line(Field field) =>
        Secrets.IsCredential(field.Name) ? $"# {Escapes.Of(field.Name)} was left out."
        : DateTimeOffset.TryParseExact(
            field.Value, "R", CultureInfo.InvariantCulture, DateTimeStyles.None, out var date)
            && (long)(date - now).TotalSeconds is > -1_000_000_000 and < 1_000_000_000 and var seconds
            ? $"> {Escapes.Of(field.Name)}: date({seconds})"
            : $"> {Data($"{field.Name}: {field.Value}")}";

    private string Content(HttpMessage message) => message.Body.Length > LargestWritten
        ? $"pattern({Math.Min(message.Body.Length, Payload.Largest)})"
        : Data(Latin1.Text(message.Body.Span));

    private string Data(string text) => Address().Replace(
        Escapes.Of(_secrets.Hide(text)),
        address => address.Groups[1].Value == $"{clientPort}" ? "%TARGETHOST"
            : address.Groups[1].Value == $"{serverPort}" ? "%BACKEND1"
            : address.Value);

    [GeneratedRegex(@"(?:127\.0\.0\.1|localhost|\[::1\]):([0-9]+)")]
    private static partial Regex Address();
}
