using System.Buffers;
using System.Text.Json;
using System.Text.RegularExpressions;
using RunTests.Format;
using RunTests.Proxy.Messages;

namespace RunTests.Proxy.Backends;

/// <summary>The answer of a backend without a script: the request that it got, as JSON.</summary>
internal static partial class Echo
{
    /// <summary>The field that holds the backend's identity.</summary>
    public const string IdentityField = "X-Backend";

    private const int LargestEchoedBody = 64 * 1024;

    /// <summary>200, unless the query asks for another status.</summary>
    public static int Status(HttpMessage request) =>
        StatusParameter().Match(request.Target) is { Success: true } asked ? int.Parse(asked.Groups[1].Value) : 200;

    public static bool HasContent(HttpMessage request) =>
        request.Method != "HEAD" && Status(request) is not (204 or 304);

    public static byte[] Response(string backend, HttpMessage request)
    {
        var json = Json(backend, request);
        var status = Status(request);
        var length = status == 204 ? "" : $"Content-Length: {json.Length}\r\n";
        var closing = request.KeepsAlive ? "" : "Connection: close\r\n";
        var head = $"HTTP/1.1 {status} {(status == 200 ? "OK" : "As Asked")}\r\n"
            + $"{IdentityField}: {backend}\r\nContent-Type: application/json\r\n{length}{closing}\r\n";
        return [.. Latin1.Bytes(head), .. HasContent(request) ? json : []];
    }

    public static byte[] Json(string backend, HttpMessage request)
    {
        var buffer = new ArrayBufferWriter<byte>();
        using (var json = new Utf8JsonWriter(buffer))
        {
            json.WriteStartObject();
            json.WriteString("server", backend);
            json.WriteString("method", request.Method);
            json.WriteString("uri", request.Target);
            json.WriteString("version", request.Version);
            json.WriteStartObject("headers");
            foreach (var lines in request.Headers.GroupBy(field => field.Name.ToLowerInvariant(), field => field.Value))
            {
                json.WriteString(lines.Key, string.Join(", ", lines));
            }
            json.WriteEndObject();
            json.WriteString("body", request.Body.Length <= LargestEchoedBody ? Latin1.Text(request.Body.Span) : null);
            json.WriteNumber("bodyLength", request.Body.Length);
            json.WriteEndObject();
        }
        return [.. buffer.WrittenSpan, (byte)'\n'];
    }

    [GeneratedRegex("[?&]status=([2-5][0-9][0-9])(?:&|$)")]
    private static partial Regex StatusParameter();
}
