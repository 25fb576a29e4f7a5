using System.Net;
using System.Net.Sockets;
using RunTests.Format;

namespace RunTests.Tests.Support;

/// <summary>Talks to a UDP mock. Like a TFTP client, it answers to the port that it last heard from.</summary>
internal sealed class DatagramClient(IPEndPoint server) : IDisposable
{
    private readonly UdpClient _socket = new(new IPEndPoint(IPAddress.Loopback, 0));
    private IPEndPoint _peer = server;

    public void Send(string packet) => _socket.Send(Latin1.Bytes(packet), _peer);

    public async Task<string> AskAsync(string packet)
    {
        Send(packet);
        var answer = await _socket.ReceiveAsync().WaitAsync(TimeSpan.FromMinutes(1));
        _peer = answer.RemoteEndPoint;
        return Latin1.Text(answer.Buffer);
    }

    public void Dispose() => _socket.Dispose();
}
