using System.Net;
using System.Net.Sockets;
using RunTests.Engine;
using RunTests.Engine.Results;
using RunTests.Format;

namespace RunTests.Proxy.Recording;

/// <summary>
/// Stands between real clients and a real server, passes their bytes on untouched, and writes each exchange as a test.
/// </summary>
internal sealed class Recorder : IDisposable
{
    private readonly TcpListener _listener;
    private readonly Uri _server;
    private readonly string _folder;
    private readonly Action<string> _say;
    private readonly Lock _lock = new();

    /// <param name="port">0 lets the system choose.</param>
    /// <exception cref="UsageException">The server is not on this machine, or the port is taken.</exception>
    public Recorder(string server, int port, string folder, Action<string> say)
    {
        _server = Uri.TryCreate(server, UriKind.Absolute, out var url)
            && url is { Scheme: "http", IsLoopback: true, PathAndQuery: "/", UserInfo: "" }
            ? url
            : throw new UsageException(
                $"--record takes a plain HTTP server on this machine, as in http://127.0.0.1:8080, and not {server}");
        (_folder, _say, _listener) = (folder, say, new TcpListener(IPAddress.Loopback, port));
        try
        {
            Directory.CreateDirectory(folder);
            _listener.Start();
        }
        catch (Exception error)
            when (error is SocketException or IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new UsageException($"cannot record on port {port} into '{folder}': {error.Message}");
        }
        if (Port == _server.Port)
        {
            _listener.Dispose();
            throw new UsageException("the recorder needs a port other than the server's");
        }
    }

    public int Port => ((IPEndPoint)_listener.LocalEndpoint).Port;

    /// <summary>How many tests it has written.</summary>
    public int Count { get; private set; }

    public async Task RunAsync(CancellationToken stop)
    {
        var relays = new List<Task>();
        try
        {
            while (true)
            {
                var client = await _listener.AcceptSocketAsync(stop);
                relays.RemoveAll(relay => relay.IsCompleted);
                relays.Add(RelayAsync(client, stop));
            }
        }
        catch (OperationCanceledException)
        {
            await Task.WhenAll(relays);
        }
    }

    public void Dispose() => _listener.Dispose();

    /// <param name="see">Is given the bytes before they go on, and none at the end.</param>
    private static async Task PumpAsync(
        Socket from, Socket to, Action<ReadOnlyMemory<byte>> see, CancellationTokenSource broken)
    {
        var buffer = new byte[64 * 1024];
        try
        {
            for (var count = -1; count != 0;)
            {
                count = await from.ReceiveAsync(buffer, broken.Token);
                see(buffer.AsMemory(0, count));
                for (var sent = 0; sent < count;)
                {
                    sent += await to.SendAsync(buffer.AsMemory(sent..count), broken.Token);
                }
            }
            to.Shutdown(SocketShutdown.Send);
        }
        catch (Exception error) when (error is SocketException or OperationCanceledException)
        {
            await broken.CancelAsync();
        }
    }

    private async Task RelayAsync(Socket accepted, CancellationToken stop)
    {
        using var client = accepted;
        using var server = new Socket(SocketType.Stream, ProtocolType.Tcp) { NoDelay = true };
        using var broken = CancellationTokenSource.CreateLinkedTokenSource(stop);
        try
        {
            await server.ConnectAsync(_server.IdnHost, _server.Port, stop);
        }
        catch (Exception error) when (error is SocketException or OperationCanceledException)
        {
            Say($"cannot reach {_server.Authority}: {error.Message}");
            return;
        }
        var listener = new Eavesdropper(Write, reason => Say($"not recorded: {reason}"));
        await Task.WhenAll(
            PumpAsync(client, server, listener.FromClient, broken),
            PumpAsync(server, client, listener.FromServer, broken));
        listener.End();
    }

    private void Write(RecordedExchange exchange)
    {
        var test = new Transcriber(exchange, Port, _server.Port, DateTimeOffset.UtcNow).ToTest();
        lock (_lock)
        {
            try
            {
                var path = test.Save(_folder, once: false);
                Count++;
                Say($"{Latin1.FromSystem(path)}: {test.Name}");
            }
            catch (Exception error) when (error is IOException or UnauthorizedAccessException)
            {
                Say($"not recorded: {error.Message}");
            }
        }
    }

    private void Say(string line)
    {
        lock (_lock)
        {
            _say(SafeText.Of(line));
        }
    }
}
