using System.Collections.Concurrent;
using RunTests.Format;
using RunTests.Proxy.Http2.Frames;
using RunTests.Proxy.Http2.Hpack;
using RunTests.Proxy.Traffic;
using RunTests.Servers.Hosting;

namespace RunTests.Proxy.Http2.Links;

/// <summary>A frame that passed, with its field block if it ends one.</summary>
internal sealed record SeenFrame(bool WasSent, Frame Frame, FieldBlock? Block)
{
    private const int MostFieldsShown = 40;

    /// <summary>Its sender knew of our GOAWAY.</summary>
    public bool FollowsGoaway { get; init; }

    /// <summary>Its lines in the account of the wire.</summary>
    public byte[] Describe()
    {
        var fields = (Block?.Fields ?? []).Take(MostFieldsShown)
            .Select(field => $"  {FrameText.Escape(field.Name)}: {FrameText.Escape(field.Value)}\n");
        var problem = Block?.Problem is { } text ? $"  [the block cannot be decoded: {text}]\n" : "";
        return Latin1.Bytes($"{FrameText.Of(Frame)}\n{string.Concat(fields)}{problem}");
    }
}

/// <summary>What the proxy did in HTTP/2 during one exchange, beside its messages.</summary>
internal sealed class FrameRecord
{
    /// <summary>On each side. One more is kept, so that a check can tell that it cannot count them.</summary>
    public const int MostFrames = 20_000;

    private int _streams;

    public ConcurrentQueue<SeenFrame> ToClient { get; } = new();

    public ConcurrentQueue<SeenFrame> ToBackends { get; } = new();

    /// <summary>By the script's number: the connection on which it last sent frames, or else the first.</summary>
    public Dictionary<int, Endpoint> Connections { get; } = [];

    /// <summary>How many streams the backends have taken up.</summary>
    public int CountStream() => Interlocked.Increment(ref _streams);

    /// <summary>Gives a frame to the checks, the account of the wire and the reproducer.</summary>
    /// <param name="stream">Its stream, as the reproducer names it; null to leave the frame out of that.</param>
    public static void Add(Stage stage, string actor, SeenFrame seen, bool atClient, int? stream)
    {
        stage.Wire.Add(actor, seen.WasSent ? WireDirection.Sent : WireDirection.Received, seen.Describe());
        var (frame, record) = (seen.Frame, stage.State<FrameRecord>());
        var frames = atClient ? record.ToClient : record.ToBackends;
        if (!seen.WasSent && frames.Count <= MostFrames)
        {
            frames.Enqueue(seen);
            stage.Tape?.Add(actor, WireDirection.Received, []);
        }
        else if (seen.WasSent && stream is not null)
        {
            var start = Latin1.Bytes($"frame {(byte)frame.Type} {(byte)frame.Flags} {stream} ");
            stage.Tape?.Add(actor, WireDirection.Note, [.. start, .. frame.Payload.Span]);
        }
    }
}
