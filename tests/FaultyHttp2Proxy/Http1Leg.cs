using System.Net.Sockets;
using System.Text;
using RunTests.Proxy.Http2.Connections;
using RunTests.Proxy.Http2.Frames;
using RunTests.Proxy.Http2.Translation;
using RunTests.Proxy.Messages;
using RunTests.Proxy.Sockets;

namespace RunTests.FaultyHttp2Proxy;

/// <summary>An exchange in HTTP/1.1 with a client or a backend.</summary>
internal sealed class Http1Leg(RecordedSocket socket, OutgoingMessage incoming, bool isClient) : Leg
{
    private bool _hasSentHead;
    private bool _isChunked;
    private bool _hasSentAll;

    public static async Task ServeAsync(Socket socket, Relay relay)
    {
        using var recorded = new ClearSocket(socket, (_, _) => { });
        while (recorded.Ending == Ending.Open)
        {
            var leg = new Http1Leg(recorded, OutgoingMessage.Request("http"), isClient: true);
            await Task.WhenAll(leg.ReadAsync(), relay.RunAsync(leg));
        }
    }

    public static Http1Leg Open(Socket socket, string method)
    {
        var leg =
            new Http1Leg(new ClearSocket(socket, (_, _) => { }), OutgoingMessage.Response(method), isClient: false);
        _ = leg.ReadAsync();
        return leg;
    }

    public override async Task SendAsync(StreamPart part)
    {
        var text = part.Fields is { } fields && !_hasSentHead ? Head(fields, part.Ends)
            : !_isChunked ? Encoding.Latin1.GetString(part.Data.Span)
            : (part.Data.IsEmpty ? "" : $"{part.Data.Length:x}\r\n{Encoding.Latin1.GetString(part.Data.Span)}\r\n")
                + (part.Ends ? $"0\r\n{Lines(part.Fields ?? [])}\r\n" : "");
        _hasSentAll = part.Ends;
        await socket.SendAsync(Encoding.Latin1.GetBytes(text), Timeout.InfiniteTimeSpan, CancellationToken.None);
    }

    public override void Abort(ErrorCode code)
    {
        if (!isClient || !_hasSentAll)
        {
            socket.Dispose();
        }
    }

    private static string Lines(IEnumerable<Field> fields) =>
        string.Concat(fields.Select(field => $"{field.Name}: {field.Value}\r\n"));

    private string Head(IReadOnlyList<Field> fields, bool ends)
    {
        _hasSentHead = Value(":status") is not ['1', ..];
        var lacksLength = _hasSentHead && Value("content-length") is null;
        _isChunked = lacksLength && !ends;
        var kept =
            fields.Where(field => field.Name[0] != ':' && field.Name is not ("host" or "cookie" or "te")).ToList();
        var crumbs = HttpMessage.Values(fields, "cookie");
        var cookies = crumbs.Count < 2 || Faults[Fault.LeavesCookiesSplit]
            ? crumbs
            : [string.Join(Faults[Fault.JoinsCookiesWithCommas] ? ", " : "; ", crumbs)];
        var start = isClient
            ? $"HTTP/1.1 {Value(":status")} Relayed"
            : $"{Value(":method")} {Value(":path")} HTTP/1.1\r\nHost: {Value(":authority") ?? Value("host")}";
        var framing = _isChunked ? "Transfer-Encoding: chunked\r\n" : lacksLength
            && isClient ? "Content-Length: 0\r\n" : "";
        return $"{start}\r\n{Lines([.. kept, .. cookies.Select(value => new Field("cookie", value))])}{framing}\r\n";

        string? Value(string name) => HttpMessage.Values(fields, name).FirstOrDefault();
    }

    private async Task ReadAsync()
    {
        await socket.ReadAsync(Consume, Timeout.InfiniteTimeSpan, CancellationToken.None);
        if (!incoming.HasEnded)
        {
            Lose();
        }
    }

    private (int Taken, bool Done) Consume(ReadOnlySpan<byte> unread, Ending ending)
    {
        incoming.Write(unread.ToArray());
        if (ending == Ending.Closed && incoming.IsOpenEnded)
        {
            incoming.End();
        }
        var leaked = incoming.Message.Headers.Select(field => field with { Name = field.Name.ToLowerInvariant() })
            .Where(IsLeaked);
        incoming.Take()
            .ForEach(part => Deliver(part.Fields is null ? part : part with { Fields = [.. part.Fields, .. leaked] }));
        return (unread.Length, incoming.HasEnded || incoming.Problem is not null || ending != Ending.Open);
    }

    private bool IsLeaked(Field field) => field.Name switch
    {
        "connection" => Faults[Fault.ForwardsConnection],
        "keep-alive" => Faults[Fault.ForwardsKeepAlive],
        "proxy-connection" => Faults[Fault.ForwardsProxyConnection],
        _ => false,
    };
}
