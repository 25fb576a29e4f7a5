using System.Net;
using System.Net.Sockets;
using RunTests.Servers.Hosting;

namespace RunTests.Proxy.Backends;

/// <summary>One backend, on a port that stays its own even while a test has it stopped.</summary>
internal sealed class Backend : IDisposable
{
    private readonly BackendHost _host;
    private readonly IPEndPoint _endpoint;
    private readonly List<BackendConnection> _connections = [];
    private readonly Lock _lock = new();

    // Bound but never listening, so that the system gives the port to nobody else.
    private readonly Socket _holder;
    private Socket? _listener;
    private CancellationTokenSource _stopAccepting = new();
    private Task _accepting = Task.CompletedTask;

    /// <param name="endpoint">With port 0, the system chooses one.</param>
    public Backend(BackendHost host, IPEndPoint endpoint)
    {
        (_host, _holder) = (host, Bind(endpoint, listen: false));
        _endpoint = (IPEndPoint)_holder.LocalEndPoint!;
        Start();
    }

    public string Identity => _host.Identity;

    public int Port => _endpoint.Port;

    /// <summary>As <c>host:port</c>. One that listens on every address is named by its loopback address.</summary>
    public string Address =>
        _endpoint.Address.Equals(IPAddress.Any) ? $"127.0.0.1:{Port}"
        : _endpoint.Address.Equals(IPAddress.IPv6Any) ? $"[::1]:{Port}"
        : $"{_endpoint}";

    public List<BackendConnection> Connections
    {
        get
        {
            lock (_lock)
            {
                _connections.RemoveAll(connection => connection.Served.IsCompleted);
                return [.. _connections];
            }
        }
    }

    public void Start()
    {
        if (_listener is null)
        {
            _listener = Bind(_endpoint, listen: true);
            StartAccepting(_listener);
        }
    }

    /// <summary>Refuses new connections and closes the open ones, as a server that went down does.</summary>
    public async Task StopAsync()
    {
        await StopAcceptingAsync();
        CloseListener();
        Connections.ForEach(connection => connection.Dispose());
    }

    /// <summary>Afterwards every connection that has been made is among <see cref="Connections"/>.</summary>
    public async Task CatchUpAsync()
    {
        if (_listener is not null)
        {
            await StopAcceptingAsync();
            StartAccepting(_listener);
        }
    }

    public void Dispose()
    {
        _stopAccepting.Cancel();
        CloseListener();
        _holder.Dispose();
        Connections.ForEach(connection => connection.Dispose());
    }

    private static Socket Bind(IPEndPoint endpoint, bool listen)
    {
        var socket = new Socket(endpoint.AddressFamily, SocketType.Stream, ProtocolType.Tcp);
        try
        {
            // On Linux the runtime allows a second bind by itself, and this option would let two backends share a port.
            if (!OperatingSystem.IsLinux())
            {
                socket.SetSocketOption(SocketOptionLevel.Socket, SocketOptionName.ReuseAddress, true);
            }
            socket.Bind(endpoint);
            if (listen)
            {
                socket.Listen();
                socket.Blocking = false;
            }
            return socket;
        }
        catch (SocketException error)
        {
            socket.Dispose();
            throw new ServerStartException($"a backend cannot listen on {endpoint}: {error.Message}");
        }
    }

    private static bool IsPassing(Exception error) =>
        error is SocketException { SocketErrorCode: SocketError.ConnectionAborted or SocketError.ConnectionReset };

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
            else if (!stop.IsCancellationRequested && accept.Exception?.InnerException is { } error
                && !IsPassing(error))
            {
                _host.Roster.ReportFault($"backend {Identity}", $"cannot accept a connection: {error.Message}");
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
        var connection = new BackendConnection(socket, _host);
        lock (_lock)
        {
            _connections.RemoveAll(earlier => earlier.Served.IsCompleted);
            _connections.Add(connection);
        }
    }
}
