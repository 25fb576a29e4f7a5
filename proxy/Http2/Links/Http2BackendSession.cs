using RunTests.Format;
using RunTests.Proxy.Backends;
using RunTests.Proxy.Http2.Connections;
using RunTests.Proxy.Http2.Frames;
using RunTests.Proxy.Http2.Hpack;
using RunTests.Proxy.Traffic;

namespace RunTests.Proxy.Http2.Links;

/// <summary>
/// A backend's connection in HTTP/2. Its streams are answered side by side, and may belong to different tests.
/// </summary>
internal sealed class Http2BackendSession : BackendSession
{
    private const int MostUnclaimed = 1000;

    private readonly BackendLine _line;
    private readonly Endpoint _endpoint;
    private readonly Queue<Http2BackendLink> _arrived = new();
    private readonly List<Task> _answers = [];
    private readonly List<SeenFrame> _unclaimed = [];

    // Null for a stream that belongs to no test.
    private readonly Dictionary<int, Stage?> _owners = [];

    // Each stream's place among those of its test.
    private readonly Dictionary<int, int> _places = [];
    private Stage? _latest;
    private int _busy;

    private Http2BackendSession(BackendLine line) => (_line, _endpoint) = (line, new(line.Socket, Observe, Accept));

    public static BackendProtocol Protocol { get; } =
        new("h2", Latin1.Text(Frame.Preface), line => new Http2BackendSession(line));

    public override bool IsBetweenRequests => !_line.Socket.HasUnread && Volatile.Read(ref _busy) == 0;

    /// <summary>No response can take it out of the proxy's pool, so there is no use in trying.</summary>
    public override bool IsReusable => false;

    public override async Task ServeAsync()
    {
        _line.Tap.IsMuted = true;
        _line.Tap.Attach(null);
        _endpoint.Do(() => _endpoint.Sender.SendPreface());
        await _endpoint.RunAsync(Dispatch);
        await Task.WhenAll(_answers);
    }

    private void Accept(Http2Stream stream)
    {
        Interlocked.Increment(ref _busy);
        _arrived.Enqueue(new(_line, new Channel(_endpoint, stream, null), stage => Claim(stream.Id, stage)));
    }

    private void Dispatch()
    {
        _answers.RemoveAll(answer => answer.IsCompleted);
        while (_arrived.TryDequeue(out var link))
        {
            _answers.Add(AnswerAsync(link));
        }
    }

    private async Task AnswerAsync(Http2BackendLink link)
    {
        try
        {
            await _line.Responder.AnswerAsync(link);
        }
        finally
        {
            link.Leave();
            Interlocked.Decrement(ref _busy);
        }
    }

    /// <summary>Frames about the whole connection go to the test that used it last.</summary>
    private void Claim(int stream, Stage? stage)
    {
        if (stage is not null)
        {
            _line.Tap.Attach(stage);
            _line.Socket.Cut = stage.BackendCut;
        }
        lock (_endpoint.Gate)
        {
            foreach (var (old, _) in _owners.Where(owner => owner.Value?.Ended.IsCancellationRequested != false)
                .ToList())
            {
                _owners.Remove(old);
                _places.Remove(old);
            }
            (_owners[stream], _latest) = (stage, stage ?? _latest);
            _places[stream] = stage?.State<FrameRecord>().CountStream() ?? 0;
            _unclaimed.FindAll(seen => seen.Frame.Stream == 0 || seen.Frame.Stream == stream)
                .ForEach(seen => Record(stage, seen, isLive: seen.Frame.Stream != 0));
            _unclaimed.RemoveAll(seen => seen.Frame.Stream <= stream);
        }
    }

    private void Observe(bool sent, Frame frame, FieldBlock? block)
    {
        var seen = new SeenFrame(sent, frame, block) { FollowsGoaway = _endpoint.PeerKnowsGoaway };
        if (_owners.TryGetValue(frame.Stream, out var owner))
        {
            Record(owner, seen);
        }
        else if (_latest is { Ended.IsCancellationRequested: false } latest
            && (frame.Stream == 0 || frame.Stream > _endpoint.State.SentGoaway || _endpoint.State.HasEnded))
        {
            Record(latest, seen);
        }
        else if (_unclaimed.Count < MostUnclaimed)
        {
            _unclaimed.Add(seen);
        }
    }

    /// <summary>A reproducer's backend opens its connection and acknowledges by itself.</summary>
    private void Record(Stage? stage, SeenFrame seen, bool isLive = true)
    {
        if (stage is not null)
        {
            var isAnswer = seen.Frame is { Type: FrameType.Settings or FrameType.Ping } frame
                && frame.Has(FrameBits.Ack);
            int? place = isLive && !isAnswer ? _places.GetValueOrDefault(seen.Frame.Stream) : null;
            FrameRecord.Add(stage, _line.Tap.Actor, seen, atClient: false, place);
        }
    }
}
