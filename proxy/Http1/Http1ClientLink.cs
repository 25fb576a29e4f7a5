using RunTests.Proxy.Client;
using RunTests.Proxy.Messages;
using RunTests.Proxy.Sockets;

namespace RunTests.Proxy.Http1;

/// <summary>
/// A client's connection in HTTP/1. A proxy may close a connection after any response (RFC 9112 9.5), so
/// requests that it leaves unanswered in that way are sent again on a new one, as a real client would.
/// </summary>
internal sealed class Http1ClientLink(ClientLine line) : ClientLink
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

    public static ClientProtocol Protocol { get; } = new("http/1.1", line => new Http1ClientLink(line));

    public override bool AwaitsResponse => _unanswered.Count > 0 && _reader is null;

    private TimeSpan Patience => line.Stage.Patience;

    public override void BeginRequest(string method)
    {
        if (_isSpent && _unanswered.Count == 0)
        {
            Drop();
        }
        _unanswered.Add(new Request(method));
    }

    public override void Write(byte[] bytes)
    {
        _outbox.Add(bytes);
        _unanswered.LastOrDefault()?.Pieces.Add(bytes);
    }

    public override async Task<bool> FlushAsync(bool trickle) =>
        _outbox.IsEmpty
            || await Outbox.SendAsync(await SocketAsync(), _outbox.Take(), trickle, Patience, line.Cancelled);

    public override async Task ReadHeadAsync(TimeSpan patience) =>
        await PersistAsync(() => ReadMessageAsync(message => message.HasHead, patience));

    public override async Task<bool> ReadPartAsync(Func<HttpMessage, bool> enough)
    {
        await PersistAsync(() => ReadFinalAsync(message => message.HasHead && enough(message)));
        return !Stalled;
    }

    public override async Task<Reply> ReadAsync()
    {
        var final = await PersistAsync(() => ReadFinalAsync(_ => false));
        var request = _unanswered.FirstOrDefault();
        var reply = new Reply(_interim, final) { Request = request is null ? null : request.Read };
        _unanswered.Remove(request!);
        IsTunnel = final.IsComplete && (final.Status == 101 || (request?.Method == "CONNECT" && final.Status < 300));
        (_interim, _reader) = ([], null);
        (_hasAnswered, _isSpent) = (true, !IsTunnel && !(final.IsComplete && final.KeepsAlive));
        return reply;
    }

    public override async Task<HttpMessage> ProbeAsync(byte[] request)
    {
        _unanswered.Clear();
        _outbox.Add(request);
        await FlushAsync(trickle: false);
        var answer = await ReadFinalAsync(_ => false);
        (_interim, _reader) = ([], null);
        return answer;
    }

    public override async Task<(byte[] Bytes, bool Stalled)> ReadBytesAsync(Measure measure) =>
        await (await SocketAsync()).ReadBytesAsync(measure, Patience, line.Cancelled);

    public override async Task HoldAsync() => (await SocketAsync()).Hold();

    public override async Task HalfCloseAsync() => await (await SocketAsync()).CloseSendAsync();

    public override async Task<Ending> WaitEndAsync(TimeSpan longest) =>
        _socket is null ? Ending.Dropped : await _socket.WaitEndAsync(longest, line.Cancelled);

    public override IReadOnlyList<Reply> Close(bool reset)
    {
        Reply[] unfinished = _reader is null ? [] : [new Reply(_interim, _reader.Message)];
        if (reset)
        {
            _socket?.Reset();
        }
        _unanswered.Clear();
        Drop();
        return unfinished;
    }

    public override void Dispose() => _socket?.Dispose();

    /// <summary>Makes a read, on a new connection if this one was closed between two responses.</summary>
    private async Task<HttpMessage> PersistAsync(Func<Task<HttpMessage>> read)
    {
        var request = _unanswered.FirstOrDefault();
        if (request is not null && _isSpent)
        {
            Drop();
        }
        await ResendAsync(request);
        var message = await read();
        if (request is not null && _hasAnswered && message.IsEmpty && _interim.Count == 0 && !Stalled)
        {
            Drop();
            await ResendAsync(request);
            message = await read();
        }
        return message;
    }

    private async Task ResendAsync(Request? request)
    {
        if (request is { WasLost: true })
        {
            request.WasLost = false;
            request.Pieces.ForEach(_outbox.Add);
            await FlushAsync(trickle: false);
        }
    }

    private async Task<HttpMessage> ReadFinalAsync(Func<HttpMessage, bool> enough)
    {
        while (true)
        {
            var message = await ReadMessageAsync(part => !part.IsInterim && enough(part), Patience);
            if (!message.IsInterim)
            {
                return message;
            }
            _reader = null;
            if (_interim.Count == Reply.MostInterim)
            {
                _socket?.Dispose();
                return Reply.Endless();
            }
            _interim.Add(message);
        }
    }

    private async Task<HttpMessage> ReadMessageAsync(Func<HttpMessage, bool> enough, TimeSpan patience)
    {
        _reader ??= MessageReader.ForResponse(_unanswered.FirstOrDefault()?.Method ?? "GET");
        var socket = await SocketAsync();

        // The client hears nothing while large content is on its way between the proxy and a backend.
        long before;
        do
        {
            before = line.Stage.Backends.BytesMoved;
            Stalled = !await socket.ReadAsync(_reader, enough, patience, line.Cancelled);
        }
        while (Stalled && line.Stage.Backends.BytesMoved - before >= Progress);
        return _reader.Message;
    }

    private void Drop()
    {
        _socket?.Dispose();
        (_socket, _reader, _interim, _hasAnswered, _isSpent, IsTunnel) = (null, null, [], false, false, false);
        _unanswered.ForEach(request => request.WasLost = true);
    }

    private async Task<RecordedSocket> SocketAsync()
    {
        if (_socket is null)
        {
            _socket = await line.Route.ConnectAsync(line.Observe, Patience, line.Cancelled);
            _socket.Cut = line.Stage.ClientCut;
        }
        return _socket;
    }

    private sealed class Request(string method)
    {
        public string Method => method;

        public List<byte[]> Pieces { get; } = [];

        /// <summary>It was sent on a connection that has ended.</summary>
        public bool WasLost { get; set; }

        public HttpMessage Read()
        {
            var reader = MessageReader.ForRequest();
            Pieces.ForEach(piece => reader.Feed(piece));
            return reader.Message;
        }
    }
}
