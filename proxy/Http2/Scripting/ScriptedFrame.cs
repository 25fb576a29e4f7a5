using RunTests.Engine.Extension;
using RunTests.Proxy.Http2.Connections;
using RunTests.Proxy.Http2.Frames;
using RunTests.Proxy.Http2.Hpack;
using RunTests.Proxy.Http2.Links;
using RunTests.Proxy.Scripts;

namespace RunTests.Proxy.Http2.Scripting;

/// <summary>The frame of a <c>frame</c> step. All that can be wrong with its line is found as it is read.</summary>
internal sealed class ScriptedFrame
{
    private readonly FrameSpec _spec;
    private readonly FrameBits _flags;
    private readonly byte[] _prefix;
    private readonly int? _padding;
    private readonly int? _stream;
    private readonly int? _last;
    private readonly int _take;

    public ScriptedFrame(FrameType type, Words words)
    {
        var spec = _spec = new(type, words, ["stream=", "flags=", "reserved", "payload", .. WordsOf(type)]);
        (_padding, _stream, _take) =
            (spec.Number("pad=", byte.MaxValue), spec.Number("stream="), spec.Number("take=") ?? int.MaxValue);
        _last = spec.Text("last=") is "this" or "previous" ? null : spec.Number("last=") ?? 0;
        var hasPriority = spec.Has("depends=") || spec.Has("weight=") || spec.Has("exclusive");
        _flags = spec.Flags | (FrameBits)(spec.Number("flags=", byte.MaxValue) ?? 0)
            | (_padding is null ? 0 : FrameBits.Padded) | (hasPriority
                && type == FrameType.Headers ? FrameBits.Priority : 0);
        _prefix = spec.Has("payload") ? [] : type switch
        {
            _ when hasPriority || type == FrameType.Priority => Priority(spec, words),
            FrameType.RstStream => Frame.Word((uint)(spec.Code ?? throw Missing("code="))),
            FrameType.Goaway => Frame.Word((uint)(spec.Code ?? ErrorCode.NoError)),
            FrameType.WindowUpdate => Frame.Word((uint)(spec.Number("increment=") ?? throw Missing("increment="))),
            FrameType.PushPromise => Frame.Word((uint)(spec.Number("promised=") ?? throw Missing("promised="))),
            FrameType.Settings => Frame.OfSettings(spec.Settings).Payload.ToArray(),
            FrameType.Ping when spec.Data is null => new byte[8],
            _ => [],
        };
        if (!IsPaced && spec.Data?.Bytes.Length > Frame.LargestSize - 512)
        {
            throw words.Error("the data does not fit into one frame", "add the word paced, or send less");
        }

        Exception Missing(string word) =>
            words.Error($"this frame needs {word}", "give it, or the whole payload after: payload");
    }

    /// <summary>It waits for the peer's windows, and is cut into as many frames as they ask for.</summary>
    public bool IsPaced => _spec.Has("paced");

    /// <summary>The bytes that each of its frames takes of a window beside its data.</summary>
    public int Overhead => _padding + 1 ?? 0;

    public byte[] Data => _spec.Data?.Bytes ?? [];

    /// <summary>The stream that it is on; null for the one that the script has turned to.</summary>
    public int? Stream =>
        _stream ?? (_spec.Type is FrameType.Settings or FrameType.Ping or FrameType.Goaway ? 0 : null);

    /// <summary>Makes the frame. Called under the connection's lock, since it may encode fields.</summary>
    /// <param name="current">The stream that the script has turned to.</param>
    /// <param name="isLast">No more of its data follows.</param>
    public Frame Make(Endpoint endpoint, BlockDraft draft, int current, ReadOnlyMemory<byte> data, bool isLast = true)
    {
        var stream = (Stream ?? current) | (_spec.Has("reserved") ? int.MinValue : 0);
        var frame = new Frame(_spec.Type, isLast ? _flags : _flags & ~FrameBits.EndStream, stream, data);
        if (_spec.Has("payload"))
        {
            return frame;
        }
        var filler = _spec.Has("oversized") ? Filler(endpoint.State) : "";
        if (frame.CarriesFields && filler.Length > 0)
        {
            draft.Add(new("x-filler", filler), FieldStyle.Plain);
        }
        var last = _last ?? (_spec.Text("last=") == "this" ? current : Math.Max(0, current - 2));
        byte[] payload =
        [
            .. _padding is { } length ? [(byte)length] : Array.Empty<byte>(),
            .. frame.Type == FrameType.Goaway ? Frame.Word((uint)last) : [],
            .. _prefix,
            .. frame.CarriesFields ? draft.Take(endpoint.Sender.Encoder, _take) : new byte[filler.Length],
            .. data.Span,
            .. new byte[_padding ?? 0],
        ];
        return frame with { Payload = payload };
    }

    private static string[] WordsOf(FrameType type) => type switch
    {
        FrameType.Data => ["pad=", "oversized", "paced", "data"],
        FrameType.Headers => ["pad=", "take=", "oversized", .. WordsOf(FrameType.Priority)],
        FrameType.Priority => ["depends=", "weight=", "exclusive"],
        FrameType.RstStream => ["code="],
        FrameType.Settings => [],
        FrameType.PushPromise => ["pad=", "take=", "promised="],
        FrameType.Goaway => ["last=", "code=", "data"],
        FrameType.WindowUpdate => ["increment="],
        FrameType.Continuation => ["take="],
        _ => ["data"],
    };

    private static byte[] Priority(FrameSpec spec, Words words)
    {
        var parent = (spec.Number("depends=") ?? 0) | (spec.Has("exclusive") ? int.MinValue : 0);
        return [.. Frame.Word(
            (uint)parent), (byte)(words.ToNumber(spec.Text("weight=") ?? "16", "a weight", 1, 256) - 1)];
    }

    private static string Filler(ConnectionState state) =>
        state.Peer[SettingId.MaxFrameSize] is < Frame.LargestSize / 2 and var largest
            ? new('a', (int)largest + 1)
            : throw new SkipException("the target does not limit frames to less than 8 MiB");
}
