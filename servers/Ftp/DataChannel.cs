using System.Net;
using System.Net.Sockets;
using RunTests.Servers.Hosting;
using RunTests.Servers.PingPong;

namespace RunTests.Servers.Ftp;

/// <summary>
/// The data connection of an FTP session, from PASV or PORT to the end of one transfer. It never uses TLS.
/// </summary>
internal sealed class DataChannel(ControlChannel control) : IAsyncDisposable
{
    private Socket? _listener;
    private Connection? _connection;

    private string Actor => $"{control.Connection.Actor}-data";

    /// <summary>Opens a port for the client on the address that it reached us at.</summary>
    public async Task<IPEndPoint> ListenAsync()
    {
        await CloseAsync();
        var address = ((IPEndPoint)control.Connection.Socket.LocalEndPoint!).Address;
        _listener = new Socket(address.AddressFamily, SocketType.Stream, ProtocolType.Tcp);
        _listener.Bind(new IPEndPoint(address, 0));

        // A port that is bound but not listening refuses the client, and no other test can get it.
        if (!control.Script.NoDataConnection)
        {
            _listener.Listen();
        }
        return (IPEndPoint)_listener.LocalEndPoint!;
    }

    /// <summary>Connects to the client. An address of another machine is never contacted.</summary>
    public async Task ConnectAsync(IPEndPoint client)
    {
        if (!control.Script.NoDataConnection)
        {
            _connection = await Connection.OpenAsync(client, Actor, control.Exchange);
        }
    }

    /// <summary>The connection for a transfer, or null if there will be none.</summary>
    public async Task<Connection?> OpenAsync()
    {
        if (_connection is null && _listener is not null && !control.Script.NoDataConnection
            && await AcceptAsync(_listener) is { } socket)
        {
            _connection = new Connection(socket, Actor, control.Exchange);
        }
        return _connection;
    }

    public async Task CloseAsync()
    {
        _listener?.Dispose();
        if (_connection is not null)
        {
            await _connection.DisposeAsync();
        }
        (_listener, _connection) = (null, null);
    }

    public async ValueTask DisposeAsync() => await CloseAsync();

    /// <summary>A client that sends another command, or leaves, has given up on connecting.</summary>
    private async Task<Socket?> AcceptAsync(Socket listener)
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(control.Exchange.Aborted);
        var accept = listener.AcceptAsync(stop.Token).AsTask();
        if (!accept.IsCompleted)
        {
            var input = control.WaitForInputAsync(stop.Token);
            await Task.WhenAny(accept, input);
            await stop.CancelAsync();
            await Task.WhenAll(accept, input).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
        return accept.IsCompletedSuccessfully ? accept.Result : null;
    }
}
