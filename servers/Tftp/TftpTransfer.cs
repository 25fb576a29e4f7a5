using System.Buffers.Binary;
using System.Net;
using System.Net.Sockets;
using RunTests.Format;
using RunTests.Servers.Hosting;

namespace RunTests.Servers.Tftp;

/// <summary>
/// Moves one file, block by block, on a port of its own. Loopback loses nothing, so no timer resends.
/// </summary>
internal sealed class TftpTransfer : IDisposable
{
    private const int BlockSize = 512;
    private const int HeaderSize = 4;

    private readonly Socket _socket;
    private readonly DatagramChannel _channel;
    private readonly IPEndPoint _client;
    private readonly Exchange _exchange;

    public TftpTransfer(DatagramChannel listener, IPEndPoint client, Exchange exchange)
    {
        _socket = new Socket(client.AddressFamily, SocketType.Dgram, ProtocolType.Udp);
        _socket.Bind(new IPEndPoint(listener.LocalEndPoint.Address, 0));
        (_channel, _client, _exchange) = (new DatagramChannel(_socket, listener.Actor, exchange), client, exchange);
    }

    public void Refuse(byte code, string message) => Send(TftpOpcode.Error, code, Latin1.Bytes(message + "\0"));

    /// <param name="beforeBlock">Awaited before each block; false ends the transfer.</param>
    public async Task SendAsync(ReadOnlyMemory<byte> content, Func<Task<bool>> beforeBlock)
    {
        // A short block marks the end, so a file of whole blocks is followed by an empty one.
        for (var start = 0; start <= content.Length && await beforeBlock(); start += BlockSize)
        {
            var number = (ushort)((start / BlockSize) + 1);
            Send(TftpOpcode.Data, number, content.Span[start..Math.Min(start + BlockSize, content.Length)]);
            if (await ExpectAsync(TftpOpcode.Acknowledge, number) is null)
            {
                return;
            }
        }
    }

    /// <param name="store">
    /// Gets each block, and whether it is the last, before the client hears that it arrived.
    /// </param>
    public async Task ReceiveAsync(Action<byte[], bool> store)
    {
        ushort number = 0;
        Send(TftpOpcode.Acknowledge, number, []);
        while (await ExpectAsync(TftpOpcode.Data, ++number) is { } block)
        {
            var isLast = block.Length < BlockSize;
            store(block, isLast);
            Send(TftpOpcode.Acknowledge, number, []);
            if (isLast)
            {
                return;
            }
        }
    }

    public void Dispose() => _socket.Dispose();

    /// <summary>
    /// The payload of the packet due next, passing over repeats and strays. Null if the client gives up or has gone.
    /// </summary>
    private async Task<byte[]?> ExpectAsync(TftpOpcode opcode, ushort number)
    {
        while (await _channel.ReceiveAsync(_exchange.ClientGone) is { } packet)
        {
            if (!packet.Peer.Equals(_client) || packet.Bytes is not [0, var received, _, _, ..])
            {
                continue;
            }
            if (received == (byte)TftpOpcode.Error)
            {
                break;
            }
            if (received == (byte)opcode && BinaryPrimitives.ReadUInt16BigEndian(packet.Bytes.AsSpan(2)) == number)
            {
                return packet.Bytes[HeaderSize..];
            }
        }
        return null;
    }

    private void Send(TftpOpcode opcode, ushort number, ReadOnlySpan<byte> payload) =>
        _channel.Send([0, (byte)opcode, (byte)(number >> 8), (byte)number, .. payload], _client);
}
