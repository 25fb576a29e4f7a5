using System.Net;
using System.Net.Sockets;
using RunTests.Servers.Hosting;

namespace RunTests.Proxy.Backends;

/// <summary>One HTTP/1.1 backend on a port that stays its own, even while a test has it stopped.</summary>
internal sealed class Backend : IDisposable
{
    private readonly string _identity;
    private readonly Func<Assignment?> _current;
    private readonly List<BackendConnection> _connections = [];
    private readonly Lock _lock = new();

    // Bound but never listening, so that the system gives the port to nobody else.
    private readonly Socket _holder = Bind(0);
    private Socket? _listener;
    private CancellationTokenSource _stopAccepting = new();
    private Task _accepting = Task.CompletedTask;

    public Backend(int number, Func<Assignment?> current)
    {
        (_identity, _current) = ($"{number}", current);
        Port = ((IPEndPoint)_holder.LocalEndPoint!).Port;
        Start();
    }

    public int Port { get; }

    public void Start()
    {
        if (_listener is null)
        {
            _listener = Bind(Port);
            _listener.Listen();
            _listener.Blocking = false;
            StartAccepting(_listener);
        }
    }

    /// <summary>Refuses new connections and closes the open ones, as a server that went down does.</summary>
    public async Task StopAsync()
    {
        await StopAcceptingAsync();
        CloseListener();
        var connections = OpenConnections();
        connections.ForEach(connection => connection.Dispose());
    }

    /// <summary>Completes when all that has reached this backend is recorded.</summary>
    /// <returns>False if a connection had to be cut in the middle of a request.</returns>
    public async Task<bool> SettleAsync()
    {
        if (_listener is not null)
        {
            await StopAcceptingAsync();
            StartAccepting(_listener);
        }
        return (await Task.WhenAll(OpenConnections().Select(connection => connection.SettleAsync()))).All(idle => idle);
    }

    public void Dispose()
    {
        _stopAccepting.Cancel();
        CloseListener();
        _holder.Dispose();
        OpenConnections().ForEach(connection => connection.Dispose());
    }

    private static Socket Bind(int port)
    {
        var socket = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
        try
        {
            // On Linux the runtime allows a second bind by itself, and this option would let two backends share a port.
            if (!OperatingSystem.IsLinux())
            {
                socket.SetSocketOption(SocketOptionLevel.Socket, SocketOptionName.ReuseAddress, true);
            }
            socket.Bind(new IPEndPoint(IPAddress.Loopback, port));
            return socket;
        }
        catch (SocketException error)
        {
            socket.Dispose();
            throw new ServerStartException($"a backend cannot listen: {error.Message}");
        }
    }

    private void StartAccepting(Socket listener)
    {
        _stopAccepting = new CancellationTokenSource();
        _accepting = AcceptAsync(listener, _stopAccepting.Token);
    }

    /// <summary>Afterwards no connection is left waiting, or half taken.</summary>
    private async Task StopAcceptingAsync()
    {
        await _stopAccepting.CancelAsync();
        await _accepting;
        while (_listener?.Poll(0, SelectMode.SelectRead) == true)
        {
            Adopt(_listener.Accept());
        }
    }

    private async Task AcceptAsync(Socket listener, CancellationToken stop)
    {
        while (!stop.IsCancellationRequested)
        {
            var accept = listener.AcceptAsync(stop).AsTask();
            await ((Task)accept).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            if (accept.IsCompletedSuccessfully)
            {
                Adopt(accept.Result);
            }
            else if (!stop.IsCancellationRequested && accept.Exception?.InnerException is { } error and not SocketException { SocketErrorCode: SocketError.ConnectionAborted or SocketError.ConnectionReset })
            {
                _current()?.Exchange.ReportFault($"backend {_identity}", $"cannot accept a connection: {error.Message}");
                return;
            }
        }
    }

    private void CloseListener()
    {
        try
        {
            // A child that is being spawned shares the descriptor for a moment, and would keep the port listening.
            _listener?.Shutdown(SocketShutdown.Both);
        }
        catch (SocketException)
        {
            // Only Linux lets a listener be shut down.
        }
        _listener?.Dispose();
        _listener = null;
    }

    private void Adopt(Socket socket)
    {
        var connection = new BackendConnection(socket, _identity, _current);
        lock (_lock)
        {
            _connections.Add(connection);
        }
    }

    private List<BackendConnection> OpenConnections()
    {
        lock (_lock)
        {
            _connections.RemoveAll(connection => connection.Served.IsCompleted);
            return [.. _connections];
        }
    }
}
