using RunTests.Proxy.Http2.Frames;
using RunTests.Proxy.Http2.Hpack;

namespace RunTests.Proxy.Http2.Connections;

/// <summary>Sees each frame, with its block if it ends one.</summary>
internal delegate void FrameObserver(bool sent, Frame frame, FieldBlock? block);

/// <summary>
/// What one end knows of its connection. <see cref="FrameSender"/> and <see cref="FrameReceiver"/> keep it.
/// </summary>
internal sealed class ConnectionState(bool isClient)
{
    /// <summary>Streams that may be open at once. As many closed ones are remembered.</summary>
    public const int MostStreams = 1000;

    private readonly Dictionary<int, Http2Stream> _streams = [];

    public bool IsClient => isClient;

    public OwnSettings Own { get; } = new();

    /// <summary>Null until the peer's first SETTINGS frame.</summary>
    public SettingValues? Stated { get; set; }

    public SettingValues Peer => Stated ?? SettingValues.Initial;

    public Window Window { get; } = new();

    public FrameObserver? Observer { get; set; }

    public IEnumerable<Http2Stream> Streams => _streams.Values;

    /// <summary>The highest odd stream so far.</summary>
    public int LastStream { get; private set; }

    /// <summary>Closed streams up to this one may have been forgotten.</summary>
    public int Forgotten { get; private set; }

    /// <summary>The peer's latest GOAWAY, or its first with an error.</summary>
    public Frame? GotGoaway { get; set; }

    /// <summary>The last stream that our GOAWAY named.</summary>
    public int? SentGoaway { get; set; }

    /// <summary>The first rule that the peer broke.</summary>
    public Violation? Violation { get; set; }

    /// <summary>No more frames are taken in.</summary>
    public bool HasEnded { get; private set; }

    public bool HasFailed => HasEnded || GotGoaway is { Code: not ErrorCode.NoError };

    public Http2Stream? Find(int id) => _streams.GetValueOrDefault(id);

    public Http2Stream Add(int id)
    {
        if (_streams.Count >= 2 * MostStreams)
        {
            foreach (var old in Streams.Where(one => one.IsClosed).OrderBy(one => one.Id).Take(MostStreams / 2)
                .ToList())
            {
                _streams.Remove(old.Id);
                Forgotten = Math.Max(Forgotten, old.Id);
            }
        }
        LastStream = id % 2 == 1 ? Math.Max(LastStream, id) : LastStream;
        return _streams[id] = new(id);
    }

    public void End(string? problem = null)
    {
        HasEnded = true;
        foreach (var stream in Streams.Where(one => !one.IsClosed).ToList())
        {
            stream.Abort(problem);
        }
    }
}
