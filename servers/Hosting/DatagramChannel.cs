using System.Net;
using System.Net.Sockets;

namespace RunTests.Servers.Hosting;

/// <summary>One packet, and who sent it.</summary>
internal sealed record Datagram(byte[] Bytes, IPEndPoint Peer);

/// <summary>
/// A UDP socket during one test. It logs the traffic, and treats a peer that has gone as an everyday event.
/// </summary>
/// <param name="socket">Bound, and owned by the caller.</param>
internal sealed class DatagramChannel(Socket socket, string actor, Exchange exchange)
{
    private const int LargestDatagram = ushort.MaxValue;

    private readonly byte[] _buffer = GC.AllocateUninitializedArray<byte>(LargestDatagram);

    public string Actor { get; } = actor;

    public IPEndPoint LocalEndPoint { get; } = (IPEndPoint)socket.LocalEndPoint!;

    /// <summary>
    /// The next packet. Once <paramref name="stopWaiting"/> fires, only those that have already arrived, and then null.
    /// </summary>
    public async Task<Datagram?> ReceiveAsync(CancellationToken stopWaiting)
    {
        while (!exchange.Aborted.IsCancellationRequested)
        {
            var stopped = stopWaiting.IsCancellationRequested;
            if (stopped && !socket.Poll(0, SelectMode.SelectRead))
            {
                break;
            }
            try
            {
                var received = await socket.ReceiveFromAsync(
                    _buffer, LocalEndPoint, stopped ? exchange.Aborted : stopWaiting);
                var bytes = _buffer[..received.ReceivedBytes];
                exchange.Wire.Add(Actor, WireDirection.Received, bytes);
                return new Datagram(bytes, (IPEndPoint)received.RemoteEndPoint);
            }
            catch (Exception error)
                when (error is OperationCanceledException
                    or SocketException { SocketErrorCode: SocketError.ConnectionReset })
            {
                // Either way there may be a packet waiting. The reset is how Windows reports that an earlier one found
                // no peer.
            }
        }
        return null;
    }

    public void Send(ReadOnlySpan<byte> bytes, IPEndPoint peer)
    {
        exchange.Wire.Add(Actor, WireDirection.Sent, bytes);
        try
        {
            socket.SendTo(bytes, peer);
        }
        catch (SocketException error)
        {
            exchange.Wire.Note(Actor, $"cannot send to {peer}: {error.Message}");
        }
    }
}
