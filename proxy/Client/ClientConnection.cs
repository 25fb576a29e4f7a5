using System.Net;
using System.Net.Sockets;
using RunTests.Proxy.Backends;
using RunTests.Proxy.Http1;

namespace RunTests.Proxy.Client;

/// <summary>
/// One of a script's connections. A proxy may close a connection after any response (RFC 9112 9.5), so
/// requests that it leaves unanswered in that way are sent again on a new one, as a real client would.
/// </summary>
internal sealed class ClientConnection(IPEndPoint target, WireObserver observe, BackendTraffic backends, TimeSpan patience, CancellationToken cancelled) : IDisposable
{
    /// <summary>More bytes than a proxy's health checks move in one wait.</summary>
    private const int Progress = 64 * 1024;

    private readonly Outbox _outbox = new();
    private readonly List<Request> _unanswered = [];
    private List<HttpMessage> _interim = [];
    private MessageReader? _reader;
    private RecordedSocket? _socket;
    private bool _hasAnswered;
    private bool _isSpent;

    /// <summary>The last wait ended in silence.</summary>
    public bool Stalled { get; private set; }

    /// <summary>The last response turned the connection into a tunnel.</summary>
    public bool IsTunnel { get; private set; }

    public void BeginRequest(string method)
    {
        if (_isSpent && _unanswered.Count == 0)
        {
            Drop();
        }
        _unanswered.Add(new Request(method));
    }

    public void Add(byte[] bytes)
    {
        _outbox.Add(bytes);
        _unanswered.LastOrDefault()?.Pieces.Add(bytes);
    }

    /// <summary>A proxy that refuses a request may stop reading it, so a write that fails is left for the next read to explain.</summary>
    public async Task FlushAsync(bool trickle = false)
    {
        if (!_outbox.IsEmpty)
        {
            await Outbox.SendAsync(await SocketAsync(), _outbox.Take(), trickle, patience, cancelled);
        }
    }

    /// <summary>Waits for the next header section, interim or final, and leaves the rest for a later read.</summary>
    public async Task ReadHeadAsync() => await ReadMessageAsync(headOnly: true);

    public async Task<Reply> ReadAsync()
    {
        var request = _unanswered.FirstOrDefault();
        if (request is not null && _isSpent)
        {
            Drop();
        }
        var reply = await ReceiveAsync(request);
        if (request is not null && _hasAnswered && reply is { Interim: [], Final.IsEmpty: true } && !Stalled)
        {
            Drop();
            reply = await ReceiveAsync(request);
        }
        _unanswered.Remove(request!);
        IsTunnel = reply.Final.IsComplete && (reply.Final.Status == 101 || (request?.Method == "CONNECT" && reply.Final.Status < 300));
        (_hasAnswered, _isSpent) = (true, !IsTunnel && !(reply.Final.IsComplete && reply.Final.KeepsAlive));
        return reply;
    }

    /// <summary>Sends a request that is not the test's own, on this very connection, and returns whatever comes next.</summary>
    public async Task<HttpMessage> ProbeAsync(byte[] request)
    {
        _unanswered.Clear();
        _outbox.Add(request);
        await FlushAsync();
        return (await ReceiveAsync(null)).Final;
    }

    public async Task<byte[]> ReadBytesAsync(int count)
    {
        (var bytes, Stalled) = await (await SocketAsync()).ReadBytesAsync(count, count, patience, cancelled);
        return bytes;
    }

    public async Task HalfCloseAsync() => (await SocketAsync()).CloseSend();

    /// <summary>Ends the connection. Returns the response that was being read, if there was one.</summary>
    public Reply? Close(bool reset)
    {
        var unfinished = _reader is null ? null : new Reply(_interim, _reader.Message);
        if (reset)
        {
            _socket?.Reset();
        }
        _unanswered.Clear();
        Drop();
        return unfinished;
    }

    public void Dispose() => _socket?.Dispose();

    private async Task<Reply> ReceiveAsync(Request? request)
    {
        if (request is { WasLost: true })
        {
            request.WasLost = false;
            request.Pieces.ForEach(_outbox.Add);
            await FlushAsync();
        }
        var message = await ReadMessageAsync(headOnly: false);
        for (; message.IsInterim; message = await ReadMessageAsync(headOnly: false))
        {
            _interim.Add(message);
            _reader = null;
        }
        var reply = new Reply(_interim, message);
        (_interim, _reader) = ([], null);
        return reply;
    }

    private async Task<HttpMessage> ReadMessageAsync(bool headOnly)
    {
        _reader ??= MessageReader.ForResponse(_unanswered.FirstOrDefault()?.Method ?? "GET");
        var socket = await SocketAsync();

        // The client hears nothing while large content is on its way between the proxy and a backend.
        long before;
        do
        {
            before = backends.BytesMoved;
            Stalled = !await socket.ReadAsync(_reader, headOnly, patience, cancelled);
        }
        while (Stalled && backends.BytesMoved - before >= Progress);
        return _reader.Message;
    }

    private void Drop()
    {
        _socket?.Dispose();
        (_socket, _reader, _interim, _hasAnswered, _isSpent) = (null, null, [], false, false);
        _unanswered.ForEach(request => request.WasLost = true);
    }

    /// <exception cref="SocketException">Nothing listens on the port.</exception>
    private async Task<RecordedSocket> SocketAsync()
    {
        if (_socket is null)
        {
            var socket = new Socket(target.AddressFamily, SocketType.Stream, ProtocolType.Tcp);
            try
            {
                await socket.ConnectAsync(target, cancelled);
                _socket = new RecordedSocket(socket, observe);
            }
            catch
            {
                socket.Dispose();
                throw;
            }
        }
        return _socket;
    }

    private sealed class Request(string method)
    {
        public string Method => method;

        public List<byte[]> Pieces { get; } = [];

        /// <summary>It was sent on a connection that has ended.</summary>
        public bool WasLost { get; set; }
    }
}
