using System.Net.Sockets;

namespace RunTests.Servers.Hosting;

/// <summary>Listens on one socket and gives each connection of the armed test to a handler.</summary>
public sealed class StreamServer : IServer
{
    private readonly string _name;
    private readonly Socket _listener;
    private readonly ConnectionHandler _handler;
    private Task _serving = Task.CompletedTask;
    private TaskCompletionSource? _drain;

    public StreamServer(ServerStart start, string variable, Transport transport, ConnectionHandler handler)
    {
        if (transport == Transport.Unix && !Socket.OSSupportsUnixDomainSockets)
        {
            throw new ServerUnavailableException("no Unix support on this machine");
        }
        (_name, _handler) = (start.Name, handler);
        (_listener, var address) = Loopback.Bind(start, variable, transport, SocketType.Stream);
        _listener.Listen();
        _listener.Blocking = false;
        Variables = new Dictionary<string, string> { [variable] = address };
    }

    public IReadOnlyDictionary<string, string> Variables { get; }

    public Task ArmAsync(Exchange exchange)
    {
        // A connection that came between tests belongs to neither.
        while (AcceptWaiting() is { } stale)
        {
            stale.Dispose();
        }
        _serving = ServeAsync(exchange);
        return Task.CompletedTask;
    }

    public Task DrainAsync()
    {
        _drain?.TrySetResult();
        return _serving;
    }

    public ValueTask DisposeAsync()
    {
        _listener.Dispose();
        return ValueTask.CompletedTask;
    }

    private async Task ServeAsync(Exchange exchange)
    {
        var connections = new List<Task>();
        _drain = new TaskCompletionSource();
        using var stop = new CancellationTokenSource();
        var accepting = AcceptAsync(exchange, connections, stop.Token);
        await _drain.Task;
        stop.Cancel();
        await accepting;

        // A quick client can connect, send and exit before its connection is accepted.
        while (!exchange.Aborted.IsCancellationRequested && AcceptWaiting() is { } socket)
        {
            connections.Add(HandleAsync(socket, exchange, stop.Token));
        }
        await Task.WhenAll(connections);
    }

    private async Task AcceptAsync(Exchange exchange, List<Task> connections, CancellationToken stop)
    {
        while (true)
        {
            var accept = _listener.AcceptAsync(stop).AsTask();
            await ((Task)accept).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            if (accept.IsCompletedSuccessfully)
            {
                connections.Add(HandleAsync(accept.Result, exchange, stop));
            }
            else if (stop.IsCancellationRequested)
            {
                return;
            }
            else if (accept.Exception?.InnerException is not SocketException
            {
                SocketErrorCode: SocketError.ConnectionAborted or SocketError.ConnectionReset,
            })
            {
                exchange.ReportFault(_name, $"cannot accept a connection: {accept.Exception?.InnerException?.Message}");
                return;
            }
        }
    }

    private Socket? AcceptWaiting()
    {
        try
        {
            return _listener.Poll(0, SelectMode.SelectRead) ? _listener.Accept() : null;
        }
        catch (SocketException)
        {
            return null;
        }
    }

    private async Task HandleAsync(Socket socket, Exchange exchange, CancellationToken draining)
    {
        try
        {
            // The socket inherits the listener's mode, which a stream refuses.
            socket.Blocking = true;
            await using var connection = new Connection(socket, _name, exchange) { Draining = draining };
            await _handler(connection, exchange);
        }
        catch (OperationCanceledException) when (exchange.ClientGone.IsCancellationRequested)
        {
            // The handler was waiting for a client that has gone.
        }
        catch (Exception error)
        {
            exchange.ReportFault(_name, error);
        }
        finally
        {
            socket.Dispose();
        }
    }
}
