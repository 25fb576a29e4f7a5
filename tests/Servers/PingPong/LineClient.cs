using System.Net;
using System.Net.Sockets;
using System.Text;
using RunTests.Format;

namespace RunTests.Tests.Servers.PingPong;

/// <summary>A client that takes a dialogue one step at a time.</summary>
internal sealed class LineClient(Socket socket) : IDisposable
{
    private static readonly TimeSpan s_patience = TimeSpan.FromMinutes(1);

    private readonly StreamReader _reader = new(new NetworkStream(socket, ownsSocket: true), Encoding.Latin1);

    public static async Task<LineClient> ConnectAsync(IPEndPoint server)
    {
        var socket = new Socket(SocketType.Stream, ProtocolType.Tcp) { NoDelay = true };
        await socket.ConnectAsync(server);
        return new LineClient(socket);
    }

    public async Task SendAsync(string text) => await socket.SendAsync(Latin1.Bytes(text));

    /// <summary>Reads up to and including the first line with this start, and returns that line.</summary>
    public async Task<string> SkipToAsync(string start)
    {
        while (await _reader.ReadLineAsync().WaitAsync(s_patience) is { } line)
        {
            if (line.StartsWith(start))
            {
                return line;
            }
        }
        throw new EndOfStreamException($"no line starts with {start}");
    }

    public Task<string> ReadToEndAsync() => _reader.ReadToEndAsync().WaitAsync(s_patience);

    public void Dispose() => _reader.Dispose();
}
