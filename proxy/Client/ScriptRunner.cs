using System.Buffers;
using System.Net;
using RunTests.Format;
using RunTests.Proxy.Backends;
using RunTests.Proxy.Http1;
using RunTests.Proxy.Scripts;
using RunTests.Servers.Hosting;

namespace RunTests.Proxy.Client;

/// <summary>Where the raw client connects, and how it names the origin server there.</summary>
/// <param name="Host">The value of <c>Host</c>.</param>
/// <param name="Prefix">What goes before a path: nothing for a reverse proxy, the scheme and host for a forward one.</param>
internal sealed record Route(IPEndPoint Endpoint, string Host, string Prefix);

/// <summary>The raw client: plays the steps of <c>&lt;raw&gt;</c> and records what comes back.</summary>
/// <param name="patience">How long it waits in silence before it gives up.</param>
/// <param name="output">Gets every byte that it receives.</param>
internal sealed class ScriptRunner(Route route, BackendPool backends, Exchange exchange, TimeSpan patience, Stream output, CancellationToken cancelled) : IDisposable
{
    private readonly ClientRecord _record = exchange.State<ClientRecord>();
    private readonly Dictionary<int, ClientConnection> _connections = [];
    private int _number = 1;

    private ClientConnection Current => _connections.TryGetValue(_number, out var open) ? open : _connections[_number] = Open(_number);

    public async Task RunAsync(IEnumerable<Step> steps)
    {
        foreach (var step in steps)
        {
            if (step.Verb is not (Verb.Send or Verb.Request))
            {
                await Current.FlushAsync(step.Verb == Verb.Trickle);
            }
            if (step.Verb == Verb.Tunnel && !Current.IsTunnel)
            {
                return;
            }
            await TakeAsync(step);
            _record.Stall ??= Current.Stalled ? Awaited(step.Verb) : null;
            if (_record.Stall is not null)
            {
                Close(reset: false);
                return;
            }
        }
        await Current.FlushAsync();
    }

    public void Dispose()
    {
        foreach (var connection in _connections.Values)
        {
            connection.Dispose();
        }
    }

    private static string Awaited(Verb verb) => verb switch
    {
        Verb.ReadBytes => "the bytes of the tunnel",
        Verb.ReadAll => "the connection to close",
        Verb.Probe => "the connection to close or to answer another request",
        Verb.ReadHead => "a header section",
        _ => "a whole response",
    };

    private static string StateShownBy(HttpMessage answer) => answer switch
    {
        { IsEmpty: true } => "closed",
        { HasHead: true, Status: >= 500 } => "open",
        { IsComplete: true } when Latin1.Text(answer.Body.Span) == Assignment.ProbeAnswer => "open",
        _ => "carrying stray bytes",
    };

    private async Task TakeAsync(Step step)
    {
        switch (step.Verb)
        {
            case Verb.Send:
                Current.Add(step.Data.Bytes);
                break;
            case Verb.Request:
                Current.BeginRequest(step.Name);
                Current.Add(Latin1.Bytes(Opening(step)));
                break;
            case Verb.Read:
                _record.Replies.Add(await Current.ReadAsync());
                break;
            case Verb.ReadHead:
                await Current.ReadHeadAsync();
                break;
            case Verb.ReadBytes:
                _record.Tunnel.Write(await Current.ReadBytesAsync(step.Number));
                break;
            case Verb.ReadAll:
                _record.Tunnel.Write(await Current.ReadBytesAsync(int.MaxValue));
                _record.Connections[_number] = Current.Stalled ? "silent" : "closed";
                break;
            case Verb.Probe:
                var answer = await Current.ProbeAsync(Latin1.Bytes(Opening(new Step(Verb.Request) { Name = "GET", Target = Assignment.ProbePath }) + "\r\n"));
                _record.Connections[_number] = Current.Stalled && answer.IsEmpty ? "silent" : StateShownBy(answer);
                break;
            case Verb.HalfClose:
                await Current.HalfCloseAsync();
                break;
            case Verb.Close or Verb.Reset:
                Close(step.Verb == Verb.Reset);
                break;
            default:
                await CoordinateAsync(step);
                break;
        }
    }

    private async Task CoordinateAsync(Step step)
    {
        switch (step.Verb)
        {
            case Verb.Connection:
                _number = step.Number;
                break;
            case Verb.Pause:
                await Task.Delay(step.Number, cancelled);
                break;
            case Verb.Signal:
                exchange.State<ScriptSignals>().Raise(step.Name);
                break;
            case Verb.Await when !await exchange.State<ScriptSignals>().WaitAsync(step.Name, patience, cancelled):
                _record.Stall = $"a backend to signal \"{step.Name}\"";
                break;
            case Verb.StopBackend:
                await backends.StopAsync(step.Number);
                break;
            case Verb.StartBackend:
                backends.Start(step.Number);
                break;
        }
    }

    private void Close(bool reset)
    {
        if (Current.Close(reset) is { } unfinished)
        {
            _record.Replies.Add(unfinished);
        }
    }

    /// <summary>The request line and <c>Host</c>. A target that is not a path names its own host.</summary>
    private string Opening(Step request)
    {
        var (target, host) = request.Target switch
        {
            ['/', ..] path => (route.Prefix + path, route.Host),
            var url when url.Split('/') is [_, "", var authority, ..] => (url, authority),
            var other => (other, request.Name == "CONNECT" ? other : route.Host),
        };
        return $"{request.Name} {target} {request.Version}\r\nHost: {host}\r\n";
    }

    private ClientConnection Open(int number)
    {
        var actor = number == 1 ? "client" : $"client {number}";
        return new ClientConnection(route.Endpoint, Observe, exchange.State<BackendTraffic>(), patience, cancelled);

        void Observe(WireDirection direction, ReadOnlySpan<byte> bytes)
        {
            exchange.Wire.Add(actor, direction, bytes);
            if (direction == WireDirection.Received)
            {
                output.Write(bytes);
            }
        }
    }
}
