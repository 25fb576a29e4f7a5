using System.Net;
using System.Net.Sockets;
using System.Text;
using System.Text.RegularExpressions;

namespace RunTests.CrudeProxy;

/// <summary>Joins each client to one backend, or gives it the fixed answer.</summary>
/// <param name="place">Where it listens itself.</param>
/// <param name="answer">A status, or <c>close</c> for none.</param>
/// <param name="backends">Empty for a forward proxy, which reaches only ports of 127.0.0.1.</param>
internal sealed class Relay(IPEndPoint place, Effort effort, string answer, IPEndPoint[] backends)
{
    private const int BufferSize = 64 * 1024;

    private int _turns;

    public async Task ServeAsync(Socket accepted)
    {
        using var client = accepted;
        client.NoDelay = true;
        try
        {
            var start = await ReadStartAsync(client);
            if (start.Length > 0 && !await RelayAsync(client, start))
            {
                var head = $"HTTP/1.1 {answer} Fixed\r\nConnection: close\r\nContent-Length: 0\r\n\r\n";
                await client.SendAsync(Encoding.Latin1.GetBytes(answer == "close" ? "" : head));
                client.Shutdown(SocketShutdown.Send);
                await new NetworkStream(client).CopyToAsync(Stream.Null);
            }
        }
        catch (Exception error) when (error is SocketException or IOException)
        {
            // One side has gone.
        }
    }

    /// <summary>Reads through the first header section, and whatever came with it.</summary>
    private static async Task<string> ReadStartAsync(Socket client)
    {
        var (start, buffer) = ("", new byte[BufferSize]);
        while (!start.Contains("\r\n\r\n") && await client.ReceiveAsync(buffer) is > 0 and var count)
        {
            start += Encoding.Latin1.GetString(buffer, 0, count);
        }
        return start;
    }

    private static async Task PumpAsync(Socket from, Socket to, bool garbles)
    {
        var buffer = new byte[BufferSize];
        while (await from.ReceiveAsync(buffer) is > 0 and var count)
        {
            await SendAsync(to, buffer.AsMemory(0, count), garbles);
        }
        to.Shutdown(SocketShutdown.Send);
    }

    private static async Task SendAsync(Socket to, Memory<byte> bytes, bool garbles)
    {
        if (garbles)
        {
            bytes.Span.Replace((byte)'e', (byte)'E');
        }
        await to.SendAsync(bytes);
    }

    /// <returns>False if it does not relay this client.</returns>
    private async Task<bool> RelayAsync(Socket client, string start)
    {
        var (line, turn) = (start.Split('\r')[0], Interlocked.Increment(ref _turns));
        var isOwn = line.Contains("/runtests-");
        var isWilling = effort == Effort.Garbled || (effort == Effort.Own && isOwn) || (effort == Effort.First && turn == 1);
        using var backend = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp) { NoDelay = true };
        if (!isWilling || !await ConnectAsync(backend, line, turn))
        {
            return false;
        }
        var garbles = effort == Effort.Garbled && !isOwn;
        await (line.StartsWith("CONNECT ") && backends.Length == 0
            ? SendAsync(client, "HTTP/1.1 200 OK\r\n\r\n"u8.ToArray(), garbles: false)
            : SendAsync(backend, Encoding.Latin1.GetBytes(start), garbles));
        Task[] pumps = [PumpAsync(client, backend, garbles), PumpAsync(backend, client, garbles)];

        // A reset on either side ends both at once.
        await await Task.WhenAny(pumps);
        await Task.WhenAll(pumps);
        return true;
    }

    private async Task<bool> ConnectAsync(Socket backend, string line, int turn)
    {
        var target = backends.Length > 0 ? backends[turn % backends.Length]
            : ushort.TryParse(Regex.Match(line, @"(?:127\.0\.0\.1|localhost):(\d+)\b").Groups[1].Value, out var port)
                ? new IPEndPoint(IPAddress.Loopback, port)
                : place;
        if (target.Equals(place))
        {
            return false;
        }
        try
        {
            await backend.ConnectAsync(target);
            return true;
        }
        catch (SocketException)
        {
            return false;
        }
    }
}
