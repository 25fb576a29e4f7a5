using RunTests.Servers.Hosting;

namespace RunTests.Servers.Rtsp;

/// <summary>One client of the RTSP server. Each request is recorded, and answered with the part that its URL names.</summary>
internal sealed class RtspSession(Connection client, Exchange exchange)
{
    private const int AuthenticatedParts = 1000;

    private readonly ReplySettings _settings = new(exchange.Test);

    public static async Task ServeAsync(Connection client, Exchange exchange)
    {
        var session = new RtspSession(client, exchange);
        var open = true;
        while (open && await session.ReadAsync() is { } request)
        {
            open = await session.AnswerAsync(request);
        }
        await client.LingerAsync();
    }

    /// <summary>Reads as many requests as <c>pipe:</c> says, and returns the first, which chooses the one reply.</summary>
    private async Task<RtspRequest?> ReadAsync()
    {
        var (skip, authorizationRequired) = (_settings.Number("skip:", int.MaxValue) ?? 0, _settings.Has("auth_required"));
        RtspRequest? first = null;
        for (var left = Math.Max(_settings.Number("pipe:", int.MaxValue) ?? 1, 1); left > 0; left--)
        {
            if (await client.ReadMessageAsync(input => RtspRequest.Parse(input, skip, authorizationRequired), exchange) is not { } request)
            {
                exchange.Transcript.Append(Transcript.Server, client.Buffered);
                return null;
            }
            exchange.Transcript.Append(Transcript.Server, request.Text);
            first ??= request;
        }
        return first;
    }

    /// <summary>False if the connection is to end.</summary>
    private async Task<bool> AnswerAsync(RtspRequest request)
    {
        if (NumberedPath.Part(request.Target, exchange.Test.Number) is not { } named)
        {
            await client.WriteAsync("RTSP/1.0 404 Not Found\r\nServer: runtests\r\n\r\n");
            return false;
        }
        if (_settings.Has("stream"))
        {
            await StreamAsync();
            return false;
        }
        return _settings.Has("idle") || await SendAsync(Authenticated(named, request.Authorization));
    }

    private async Task<bool> SendAsync(int requestedPart)
    {
        var bounce = exchange.State<Bounce>();
        var part = bounce.NextPart ?? requestedPart;
        var reply = exchange.Test.Reply(NumberedPath.SectionOf(part));
        bounce.NextPart = reply.Contains("swsbounce", StringComparison.Ordinal) ? part + 1 : null;
        if (!await client.WriteAsync(reply + RtpPackets.After(part, _settings, exchange.Test.Dialect)))
        {
            return false;
        }
        await exchange.DelayAsync(TimeSpan.FromSeconds(new ReplySettings(exchange.Test, "postcmd").Number("wait", 1_000_000) ?? 0));
        return reply.Length > 0 && !reply.Contains("swsclose", StringComparison.Ordinal);
    }

    private async Task StreamAsync()
    {
        // A socket that takes each write at once would otherwise keep this thread from the accept loop.
        await Task.Yield();
        var open = true;
        while (open && !exchange.ClientGone.IsCancellationRequested)
        {
            open = await client.WriteAsync("a string to stream 01234567890\n");
        }
    }

    /// <summary>Each step of an authentication has a reply of its own.</summary>
    private static int Authenticated(int part, string authorization) => authorization.Split(' ', 2) switch
    {
        ["Digest", ..] => part + AuthenticatedParts,
        ["NTLM", var message] when message.StartsWith("TlRMTVNTUAAB", StringComparison.Ordinal) => part + AuthenticatedParts + 1,
        ["NTLM", var message] when message.StartsWith("TlRMTVNTUAAD", StringComparison.Ordinal) => part + AuthenticatedParts + 2,
        ["Basic", ..] when part >= AuthenticatedParts => part + 1,
        _ => part,
    };

    /// <summary>After a reply with <c>swsbounce</c>, the next request gets the next part, on whichever connection it comes.</summary>
    private sealed class Bounce
    {
        public int? NextPart { get; set; }
    }
}
