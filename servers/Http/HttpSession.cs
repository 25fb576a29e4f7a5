using System.Net;
using System.Text.RegularExpressions;
using RunTests.Format;
using RunTests.Servers.Hosting;

namespace RunTests.Servers.Http;

internal enum HttpRole
{
    Origin,

    /// <summary>Records to its own transcript, and opens a tunnel after answering CONNECT.</summary>
    Proxy,
}

/// <summary>
/// One connection to the scripted HTTP mock: records each request and answers with a part of the test.
/// </summary>
internal sealed partial class HttpSession(Connection connection, Exchange exchange, HttpRole role)
{
    private const string NotFound =
        "HTTP/1.1 404 Not Found\r\nConnection: close\r\nContent-Type: text/plain\r\n\r\nThe request names no test.\n";

    /// <summary>WebSocket tests expect the server to close after this much silence.</summary>
    private static readonly TimeSpan s_upgradedIdleTime = TimeSpan.FromSeconds(1);

    /// <summary>How long an idle connection may outlive the client. Only a proxy's pooled ones do.</summary>
    private static readonly TimeSpan s_pooledGrace = TimeSpan.FromMilliseconds(50);

    private readonly ServerState _server = role == HttpRole.Proxy
        ? exchange.State<ProxyState>()
        : exchange.State<ServerState>();
    private readonly string _transcript = role == HttpRole.Proxy ? Transcript.Proxy : Transcript.Server;

    private enum Next
    {
        Request,
        Close,
        Tunnel,
        Upgraded,
    }

    public async Task RunAsync()
    {
        _server.Turns.Join(connection);
        try
        {
            await exchange.DelayAsync(new HttpScript(exchange.Test).ConnectDelay);
            var (next, head) = await ServeRequestsAsync();
            if (next != Next.Close)
            {
                _server.Turns.Pass(connection, leave: true);
                await (next == Next.Tunnel ? TunnelAsync(head!.ConnectPort) : RecordUpgradedAsync());
            }
            var reports = exchange.Test.Dialect.ReportsOneDisconnect
                ? Interlocked.Exchange(ref _server.ReportsNextDisconnect, false)
                : _server.ReportsNextDisconnect;
            if (reports)
            {
                exchange.Transcript.Append(_transcript, "[DISCONNECT]\n");
            }
        }
        finally
        {
            _server.Turns.Pass(connection, leave: true);
        }
        await connection.LingerAsync();
    }

    /// <summary>Returns while it is still this connection's turn.</summary>
    private async Task<(Next, RequestHead?)> ServeRequestsAsync()
    {
        var framer = new RequestFramer(ScriptFor);
        while (true)
        {
            var hasInput = await WaitForInputAsync(
                connection.Buffered.IsEmpty ? s_pooledGrace : Timeout.InfiniteTimeSpan, from: connection.Draining);
            await _server.Turns.TakeAsync(connection);
            if (!hasInput || !await connection.FillAsync())
            {
                Record(connection.Buffered.Length);
                return (Next.Close, null);
            }
            while (framer.Measure(connection.Buffered) is { } length)
            {
                Record(EndsExactly(framer, length) ? length : connection.Buffered.Length);
                if (await AnswerAsync(framer.Head!, framer.Script) is not Next.Request and var next)
                {
                    Record(next == Next.Tunnel || framer.Script.Skip > 0 ? 0 : connection.Buffered.Length);
                    return (next, framer.Head);
                }
                framer = new RequestFramer(ScriptFor);
            }
            _server.Turns.Pass(connection);
        }
    }

    /// <summary>
    /// Bytes past a request's end count as more of it, unless they are skipped, tunnelled, or the next request.
    /// </summary>
    private bool EndsExactly(RequestFramer framer, int length)
    {
        const int enoughToTell = 32;
        var rest = connection.Buffered[length..];
        return framer.Head!.IsConnect || (framer.Script.Skip > 0 && length > framer.Head.Length)
            || RequestLineStart().IsMatch(Latin1.Text(rest[..Math.Min(rest.Length, enoughToTell)]));
    }

    /// <param name="from">Starts the count of <paramref name="patience"/>.</param>
    private async Task<bool> WaitForInputAsync(TimeSpan patience, CancellationToken from)
    {
        using var giveUp = CancellationTokenSource.CreateLinkedTokenSource(exchange.Aborted);
        await using var start = from.Register(() => giveUp.CancelAfter(patience));
        return await connection.WaitForInputAsync(giveUp.Token);
    }

    private HttpScript ScriptFor(RequestHead head)
    {
        var script = new HttpScript(head.Document(exchange.Test.Number)?.Test switch
        {
            null => null,
            var number when number == exchange.Test.Number => exchange.Test,
            var number => exchange.OtherTest(number.Value),
        });
        _server.ReportsNextDisconnect = script.MonitorsConnections;
        return script;
    }

    private async Task<Next> AnswerAsync(RequestHead head, HttpScript script)
    {
        if (head.Document(exchange.Test.Number) is not { } asked)
        {
            await connection.WriteAsync(NotFound);
            return Next.Close;
        }
        if (script.Test is not { } test)
        {
            exchange.Wire.Note(connection.Actor, $"the request asks for test {asked.Test}, which does not exist");
            return Next.Close;
        }
        if (script.Idle)
        {
            return Next.Request;
        }
        var part = _server.Parts.Choose(head, asked, exchange.Test.Dialect);
        var section = DocumentNumber.SectionOf(part, head.IsConnect ? "connect" : "data");
        var reply = test.ReplyPieces(section);
        if (reply.Count == 0)
        {
            exchange.Wire.Note(connection.Actor, $"the test has nothing in <{section}>, so the connection is closed");
        }
        _server.Parts.Sent(new DocumentNumber(test.Number, part), Says(reply, "swsbounce"u8));
        var sent = await ReplyWriter.SendAsync(connection, exchange, script, reply);
        return !sent || reply.Count == 0 || script.Closes || Says(reply, "swsclose"u8) ? Next.Close
            : script.Upgrades && head.Mentions("Upgrade:") ? Next.Upgraded
            : head.IsConnect && role == HttpRole.Proxy ? Next.Tunnel
            : Next.Request;
    }

    /// <summary>Whatever host the client named, the tunnel leads to this machine.</summary>
    private async Task TunnelAsync(int port)
    {
        await using var upstream = port is > 0 and <= ushort.MaxValue
            ? await Connection.OpenAsync(new IPEndPoint(IPAddress.Loopback, port), "tunnel", exchange)
            : null;
        if (upstream is not null)
        {
            await Connection.RelayAsync(connection, upstream);
        }
    }

    private async Task RecordUpgradedAsync()
    {
        while (await WaitForInputAsync(s_upgradedIdleTime, from: new CancellationToken(canceled: true))
            && await connection.FillAsync())
        {
            Record(connection.Buffered.Length);
        }
    }

    private void Record(int length)
    {
        exchange.Transcript.Append(_transcript, connection.Buffered[..length]);
        connection.Consume(length);
    }

    /// <summary>A marker counts in the text of a reply, not in binary data that may follow.</summary>
    private static bool Says(List<ReadOnlyMemory<byte>> reply, ReadOnlySpan<byte> marker)
    {
        foreach (var piece in reply)
        {
            var nul = piece.Span.IndexOf((byte)0);
            var found = (nul < 0 ? piece : piece[..nul]).Span.IndexOf(marker) >= 0;
            if (found || nul >= 0)
            {
                return found;
            }
        }
        return false;
    }

    [GeneratedRegex(@"\A[A-Z]{3,10} (?:[/*]|[a-z]+://)")]
    private static partial Regex RequestLineStart();

    /// <summary>What the connections of one role share during a test.</summary>
    private class ServerState
    {
        /// <summary>Set by each request under <c>connection-monitor</c>.</summary>
        public bool ReportsNextDisconnect;

        public Turns Turns { get; } = new();

        public PartSelector Parts { get; } = new();
    }

    private sealed class ProxyState : ServerState;
}
