using RunTests.Engine.Extension;
using RunTests.Proxy.Client;
using RunTests.Proxy.Http2.Connections;
using RunTests.Proxy.Http2.Frames;
using RunTests.Proxy.Http2.Translation;
using RunTests.Proxy.Messages;
using RunTests.Proxy.Sockets;

namespace RunTests.Proxy.Http2.Links;

/// <summary>
/// A client's connection in HTTP/2, with a stream for each request. A proxy may retire a connection after any
/// response, so a message that it leaves unanswered in that way is sent again on a new one. Frames never are.
/// </summary>
internal sealed class Http2ClientLink(ClientLine line) : ClientLink, IFramedLink
{
    /// <summary>More bytes than a proxy's health checks move in one wait.</summary>
    private const int Progress = 64 * 1024;

    private readonly List<Call> _calls = [];
    private readonly List<Call> _unanswered = [];
    private readonly List<Call> _written = [];
    private readonly HashSet<Endpoint> _haveAnswered = [];
    private Call? _current;
    private Call? _chosen;
    private int? _nextStream;

    public static ClientProtocol Protocol { get; } = new(Dialer.Alpn, line => new Http2ClientLink(line));

    public Dialer Dialer { get; } = new(line);

    public BlockDraft Draft { get; } = new();

    public Channel? Current => _current?.Channel;

    public override bool AwaitsResponse => _unanswered.Exists(call => !call.IsBeingRead);

    private TimeSpan Patience => line.Stage.Patience;

    /// <summary>The stream that the script named, or else the oldest unanswered message.</summary>
    private Call? Reading => _unanswered.Find(call => call == _chosen)
        ?? _unanswered.Find(call => call.Request is not null)
        ?? _unanswered.FirstOrDefault();

    public override void BeginRequest(string method) =>
        Begin(new() { Request = OutgoingMessage.Request(line.Route.Scheme) }, chosen: false);

    /// <summary>Opens a stream whose frames the script sends itself.</summary>
    public async Task BeginFramesAsync(string method)
    {
        await TakeOverAsync();
        Begin(new(), chosen: true);
        _current!.Channel = Dialer.OpenStream(_current.Stream, method);
    }

    /// <summary>Turns to a stream. If a request is begun next, it gets this number.</summary>
    public async Task TurnToAsync(int stream)
    {
        var endpoint = await TakeOverAsync();
        _current = _chosen =
            _calls.FindLast(call => call.Channel?.Stream.Id == stream && call.Channel.Endpoint == endpoint)
            ?? new() { Channel = Dialer.OpenStream(stream, "GET") };
        (_nextStream, IsTunnel) = (stream, _current.Channel!.Incoming.IsTunnel && !_unanswered.Contains(_current));
    }

    public async Task<Endpoint> TakeOverAsync()
    {
        await GatherAsync();
        return line.Stage.State<FrameRecord>().Connections[line.Number] = await Dialer.OpenAsync();
    }

    /// <summary>
    /// Says that the stream that was turned to has been used, so that the next request gets a new one.
    /// </summary>
    public void Unpin() => _nextStream = null;

    public override void Write(byte[] bytes)
    {
        if (_current is { Request: null, Channel: { } framed } && IsTunnel)
        {
            framed.Queue([StreamPart.Of(bytes, ends: false)]);
            return;
        }
        if (_current?.Request is null or { HasEnded: true })
        {
            BeginRequest("GET");
        }
        var call = _current!;
        call.Pieces.Add(bytes);
        call.Request!.Write(bytes);
        if (call.Request.Problem is { } problem)
        {
            throw new SkipException($"HTTP/2 cannot carry its request: {problem}");
        }
        if (!_written.Contains(call))
        {
            _written.Add(call);
        }
    }

    public override async Task<bool> FlushAsync(bool trickle)
    {
        await GatherAsync();
        Dialer.Flush(trickle);
        return Current is { } channel
            ? await channel.WaitSentAsync(Patience, line.Cancelled) && !channel.Endpoint.IsBroken
            : Dialer.Endpoint is not { } endpoint
                || await endpoint.WaitAsync(() => endpoint.IsFlushed, Patience, line.Cancelled);
    }

    public override Task ReadHeadAsync(TimeSpan patience) =>
        PersistAsync(Reading, incoming => incoming.Interim.Count > 0 || incoming.Message.HasHead, patience);

    public override async Task<bool> ReadPartAsync(Func<HttpMessage, bool> enough)
    {
        await PersistAsync(Reading, incoming => incoming.Message.HasHead && enough(incoming.Message), Patience);
        return !Stalled;
    }

    public override async Task<Reply> ReadAsync()
    {
        var call = Reading;
        await PersistAsync(call, _ => false, Patience);
        if (call?.Channel is not { } channel)
        {
            return new([], new());
        }
        _unanswered.Remove(call);
        _haveAnswered.Add(channel.Endpoint);
        IsTunnel = channel.Incoming.IsTunnel;
        return ReplyTo(call);
    }

    public override async Task<HttpMessage> ProbeAsync(byte[] request)
    {
        var probe = OutgoingMessage.Request(line.Route.Scheme);
        probe.Write(request);
        await Dialer.OpenAsync();
        var channel = Dialer.OpenStream(null, "GET");
        channel.Queue(probe.Take());
        Dialer.Flush(trickle: false);
        Stalled = !await channel.ReadAsync(_ => false, Patience, line.Cancelled);
        return channel.Incoming.Message;
    }

    public override Task<(byte[] Bytes, bool Stalled)> ReadBytesAsync(Measure measure) =>
        Current?.ReadBytesAsync(measure, Patience, line.Cancelled) ?? Task.FromResult<(byte[], bool)>(([], false));

    public override Task HoldAsync()
    {
        (Reading?.Channel ?? Current)?.Pause();
        return Task.CompletedTask;
    }

    public override async Task HalfCloseAsync()
    {
        if (IsTunnel)
        {
            Current!.Queue([StreamPart.Of(ReadOnlyMemory<byte>.Empty, ends: true)]);
            await FlushAsync(trickle: false);
            return;
        }
        await (await Dialer.OpenAsync()).Socket.CloseSendAsync();
    }

    public override Task<Ending> WaitEndAsync(TimeSpan longest) =>
        IsTunnel ? Current!.WaitEndAsync(longest, line.Cancelled)
        : Dialer.Endpoint is { } endpoint ? endpoint.WaitEndAsync(() => endpoint.Ending, longest, line.Cancelled)
        : Task.FromResult(Ending.Dropped);

    public override IReadOnlyList<Reply> Close(bool reset)
    {
        Dialer.Close(reset);
        List<Reply> unfinished = [.. _unanswered.Where(call => call.IsBeingRead).Select(ReplyTo)];
        _calls.Clear();
        _unanswered.Clear();
        _written.Clear();
        (_current, _chosen, _nextStream, IsTunnel) = (null, null, null, false);
        return unfinished;
    }

    public override void Dispose() => Dialer.Close(reset: false);

    private static Reply ReplyTo(Call call)
    {
        lock (call.Channel!.Endpoint.Gate)
        {
            var (incoming, request) = (call.Channel.Incoming, call.Request);
            return new([.. incoming.Interim], incoming.Message)
            {
                Request = request is null ? null : () => request.Message,
                WasReset = incoming.Message.IsEmpty && (call.Channel.Stream.GotReset is not null
                    || call.Channel.Endpoint.State.GotGoaway is { Code: not ErrorCode.NoError }),
            };
        }
    }

    private void Begin(Call call, bool chosen)
    {
        _calls.Add(call);
        _unanswered.Add(call);
        (_current, _chosen, call.Stream, _nextStream, IsTunnel) =
            (call, chosen ? call : null, _nextStream, null, false);
    }

    private async Task GatherAsync()
    {
        foreach (var call in _written.ToList())
        {
            _written.Remove(call);
            if (call.Request!.Take() is not { Count: > 0 } parts)
            {
                continue;
            }
            if (call.Channel is null)
            {
                if (Dialer.Endpoint is { State: { HasEnded: true } or { GotGoaway: not null } } spent
                    && _haveAnswered.Contains(spent))
                {
                    Dialer.Retire();
                }
                await Dialer.OpenAsync();
                call.Channel = Dialer.OpenStream(call.Stream, call.Request.Message.Method);
            }
            call.Channel.Queue(parts);
        }
    }

    /// <summary>Makes a read, on a new connection if this one was retired before it took the request.</summary>
    private async Task PersistAsync(Call? call, Func<IncomingMessage, bool> enough, TimeSpan patience)
    {
        Unpin();
        await WaitAsync(call, enough, patience);
        if (call is { Request: not null, Channel: { Incoming: { Message.IsEmpty: true, Interim: [] } } lost }
            && !Stalled
            && _haveAnswered.Contains(lost.Endpoint)
            && lost.Stream is { GotReset: null or ErrorCode.RefusedStream, SentReset: false, IsAborted: true })
        {
            (call.Request, call.Channel, call.Stream) = (OutgoingMessage.Request(line.Route.Scheme), null, null);
            call.Pieces.ForEach(piece => call.Request.Write(piece));
            _written.Add(call);
            await FlushAsync(trickle: false);
            await WaitAsync(call, enough, patience);
        }
    }

    private async Task WaitAsync(Call? call, Func<IncomingMessage, bool> enough, TimeSpan patience)
    {
        Stalled = false;
        if (call?.Channel is not { } channel)
        {
            return;
        }
        call.IsBeingRead = true;
        // The client hears nothing while large content is on its way between the proxy and a backend.
        long before;
        do
        {
            before = line.Stage.Backends.BytesMoved;
            Stalled = !await channel.ReadAsync(enough, patience, line.Cancelled);
        }
        while (Stalled && line.Stage.Backends.BytesMoved - before >= Progress);
    }

    /// <summary>One request and its response.</summary>
    private sealed class Call
    {
        /// <summary>Null if the script sends its frames itself.</summary>
        public OutgoingMessage? Request { get; set; }

        public List<byte[]> Pieces { get; } = [];

        /// <summary>The stream that the script asked for, if it did.</summary>
        public int? Stream { get; set; }

        /// <summary>Null until its header section is sent.</summary>
        public Channel? Channel { get; set; }

        public bool IsBeingRead { get; set; }
    }
}
