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
    /// <summary>Binds a socket for a variable. Returns it with the variable's value: the port, or the socket's path.</summary>
    /// <param name="port">The port, if the run's settings are not to choose it.</param>
    public static (Socket Socket, string Address) Bind(
        ServerStart start, string variable, Transport transport, SocketType type, int? port = null)
    {
        EndPoint endpoint = transport == Transport.Unix
            ? new UnixDomainSocketEndPoint(Path.Join(start.Run.ScratchDirectory, $"{start.Name}-{Guid.NewGuid().ToString("N")[..8]}"))
            : new IPEndPoint(transport == Transport.IPv6 ? IPAddress.IPv6Loopback : IPAddress.Loopback, port ?? start.Run.PortFor(variable));
        Socket? socket = null;
        try
        {
            socket = new Socket(endpoint.AddressFamily, type, ProtocolType.Unspecified);
            socket.Bind(endpoint);
            return (socket, socket.LocalEndPoint is IPEndPoint bound ? bound.Port.ToString() : Format.Latin1.FromSystem(endpoint.ToString()!));
        }
        catch (SocketException error)
        {
            socket?.Dispose();
            if (transport != Transport.IPv4 && error.SocketErrorCode is SocketError.AddressFamilyNotSupported or SocketError.AddressNotAvailable or SocketError.ProtocolNotSupported)
            {
                throw new ServerUnavailableException($"no {transport} support on this machine");
            }
            throw new ServerStartException($"the {start.Name} server cannot listen on {endpoint}: {error.Message}");
        }
    }
}
