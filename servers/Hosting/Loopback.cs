using System.Net;
using System.Net.Sockets;

namespace RunTests.Servers.Hosting;

public enum Transport
{
    IPv4,
    IPv6,
    Unix,
}

/// <summary>Binds the sockets of all mocks, on this machine only.</summary>
public static class Loopback
{
    /// <summary>How many taken ports in a row are passed over under <c>-b</c>.</summary>
    private const int MostTaken = 100;

    private static readonly TimeSpan s_probeTime = TimeSpan.FromSeconds(2);

    /// <summary>Binds a socket for a variable. Returns it with the variable's value: the port, or the socket's path.</summary>
    /// <param name="port">The port, if the run's settings are not to choose it.</param>
    public static (Socket Socket, string Address) Bind(
        ServerStart start, string variable, Transport transport, SocketType type, int? port = null)
    {
        if (transport == Transport.IPv6 && !start.Run.SharedAsync("IPv6", () => Task.FromResult<object>(ReachesIPv6())).Result.Equals(true))
        {
            throw Unsupported(transport);
        }
        var mayMove = port is null && start.Run.BasePort > 0 && !start.Run.Options.ContainsKey(variable);
        for (var attempt = 1; ; attempt++)
        {
            var endpoint = Choose(start, variable, transport, port);
            try
            {
                var socket = Open(endpoint, type);
                return (socket, socket.LocalEndPoint is IPEndPoint bound ? $"{bound.Port}" : Format.Latin1.FromSystem($"{endpoint}"));
            }
            catch (SocketException error) when (transport != Transport.IPv4 && error.SocketErrorCode
                is SocketError.AddressFamilyNotSupported or SocketError.AddressNotAvailable or SocketError.ProtocolNotSupported)
            {
                throw Unsupported(transport);
            }
            catch (SocketException error)
            {
                if (!mayMove || attempt == MostTaken || error.SocketErrorCode != SocketError.AddressAlreadyInUse)
                {
                    throw new ServerStartException($"the {start.Name} server cannot listen on {endpoint}: {error.Message}");
                }
            }
        }
    }

    private static ServerUnavailableException Unsupported(Transport transport) => new($"no {transport} support on this machine");

    private static EndPoint Choose(ServerStart start, string variable, Transport transport, int? asked)
    {
        if (transport == Transport.Unix)
        {
            var name = $"{start.Name}-{Guid.NewGuid().ToString("N")[..8]}";
            return new UnixDomainSocketEndPoint(Path.Join(start.Run.ScratchDirectory, name));
        }
        var port = asked ?? start.Run.PortFor(variable);
        return port <= IPEndPoint.MaxPort
            ? new IPEndPoint(transport == Transport.IPv6 ? IPAddress.IPv6Loopback : IPAddress.Loopback, port)
            : throw new ServerStartException($"no port is left for the {start.Name} server; give -b a lower one");
    }

    private static Socket Open(EndPoint endpoint, SocketType type)
    {
        // Only for a socket that is declared as TCP does .NET set SO_REUSEADDR, without which a port is unusable
        // while its last connections are in TIME_WAIT. Its own option would also let two listeners share the port.
        var isTcp = type == SocketType.Stream && endpoint is IPEndPoint;
        var socket = new Socket(endpoint.AddressFamily, type, isTcp ? ProtocolType.Tcp : ProtocolType.Unspecified);
        try
        {
            socket.Bind(endpoint);
            return socket;
        }
        catch
        {
            socket.Dispose();
            throw;
        }
    }

    /// <summary>Some containers have the address ::1, and no route to it or a firewall before it.</summary>
    private static bool ReachesIPv6()
    {
        try
        {
            using var listener = Open(new IPEndPoint(IPAddress.IPv6Loopback, 0), SocketType.Stream);
            using var client = new Socket(AddressFamily.InterNetworkV6, SocketType.Stream, ProtocolType.Tcp) { Blocking = false };
            listener.Listen();
            try
            {
                client.Connect(listener.LocalEndPoint!);
            }
            catch (SocketException error) when (error.SocketErrorCode is SocketError.WouldBlock or SocketError.InProgress)
            {
                // The listener tells how it ends.
            }
            return listener.Poll(s_probeTime, SelectMode.SelectRead);
        }
        catch (SocketException)
        {
            return false;
        }
    }
}
