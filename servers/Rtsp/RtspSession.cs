using RunTests.Format;
using RunTests.Servers.Hosting;
using RunTests.Servers.Http;

namespace RunTests.Servers.Rtsp;

/// <summary>
/// One client of the RTSP server. Each request is recorded, and answered with the part that its URL names.
/// RTSP frames its messages as HTTP does, and tests script the two alike, so the HTTP mock's pieces do that work.
/// </summary>
internal sealed class RtspSession(Connection client, Exchange exchange)
{
    private readonly ReplySettings _settings = new(exchange.Test);
    private readonly HttpScript _script = new(exchange.Test);

    public static async Task ServeAsync(Connection client, Exchange exchange)
    {
        var session = new RtspSession(client, exchange);
        var open = true;
        while (open && await session.ReadPipelineAsync() is { } request)
        {
            open = await session.AnswerAsync(request);
        }
        await client.LingerAsync();
    }

    /// <summary>
    /// Reads as many requests as <c>pipe:</c> says, and returns the first, which chooses the one reply.
    /// </summary>
    private async Task<Request?> ReadPipelineAsync()
    {
        var first = await ReadAsync();
        for (var left = _settings.Number("pipe:", int.MaxValue) - 1; first is not null && left > 0; left--)
        {
            first = await ReadAsync() is null ? null : first;
        }
        return first;
    }

    private async Task<Request?> ReadAsync()
    {
        var framer = new RequestFramer(_ => _script);
        int? length;
        do
        {
            length = framer.Measure(client.Buffered);
        }
        while (length is null && await client.FillAsync());
        var text = Latin1.Text(client.Buffered[..(length ?? client.Buffered.Length)]);
        client.Consume(text.Length);
        exchange.Transcript.Append(Transcript.Server, text);
        return length is null ? null : new Request(framer.Head!, text.Split(' ', 3).ElementAtOrDefault(1) ?? "");
    }

    /// <summary>False if the connection is to end.</summary>
    private async Task<bool> AnswerAsync(Request request)
    {
        if (DocumentNumber.OwnPart(request.Target, exchange.Test.Number) is not { } named)
        {
            await client.WriteAsync("RTSP/1.0 404 Not Found\r\nServer: runtests\r\n\r\n");
            return false;
        }
        if (_script.Idle)
        {
            return true;
        }
        var parts = exchange.State<PartSelector>();
        var part = parts.Choose(request.Head, new DocumentNumber(exchange.Test.Number, named), exchange.Test.Dialect);
        var reply = exchange.Test.Reply(DocumentNumber.SectionOf(part));
        parts.Sent(
            new DocumentNumber(exchange.Test.Number, part), reply.Contains("swsbounce", StringComparison.Ordinal));
        var sent = await ReplyWriter.SendAsync(
            client, exchange, _script, reply + RtpPackets.After(part, _settings, exchange.Test.Dialect));
        return sent && reply.Length > 0 && !reply.Contains("swsclose", StringComparison.Ordinal);
    }

    private sealed record Request(RequestHead Head, string Target);
}
