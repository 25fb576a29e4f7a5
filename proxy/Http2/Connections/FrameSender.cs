using System.Buffers;
using RunTests.Proxy.Http2.Frames;
using RunTests.Proxy.Http2.Hpack;

namespace RunTests.Proxy.Http2.Connections;

/// <summary>
/// Turns what one end has to say into bytes. Parts of streams obey the peer's limits. A single frame goes out as it
/// is, right or wrong, and its effects are noted so that the peer is judged by what it was really told.
/// </summary>
internal sealed class FrameSender(ConnectionState state)
{
    /// <summary>Content is framed no further ahead of the socket than this.</summary>
    private const int LargestBatch = 256 * 1024;

    /// <summary>
    /// Each window that we grant. It is large so that flow control slows only the tests that are about it.
    /// </summary>
    private const int WideWindow = 4 * 1024 * 1024;

    private readonly ArrayBufferWriter<byte> _output = new();
    private readonly BlockAssembler _blocks = new() { Decoder = { Allowed = long.MaxValue } };
    private readonly List<Frame> _deferred = [];
    private readonly List<Http2Stream> _waiting = [];

    public FieldEncoder Encoder { get; } = new();

    /// <summary>Bytes and answers that wait for the socket.</summary>
    public int Backlog => _output.WrittenCount + (_deferred.Count * Frame.HeaderSize);

    /// <summary>How fields are encoded from now on.</summary>
    public FieldStyle Style { get; set; }

    /// <summary>Bytes of DATA that the peer's windows allow.</summary>
    public long RoomFor(Http2Stream stream) => Math.Min(
        state.Peer[SettingId.InitialWindowSize] + stream.Window.Sending, Window.InitialSize + state.Window.Sending);

    public void SendPreface(params Setting[] settings)
    {
        SendBytes(state.IsClient ? Frame.Preface : []);
        Setting[] usual = state.IsClient
            ? [new(SettingId.EnablePush, 0), new(SettingId.InitialWindowSize, WideWindow)]
            : [new(SettingId.MaxConcurrentStreams, ConnectionState.MostStreams), new(
                SettingId.InitialWindowSize, WideWindow),
                new(SettingId.EnableConnectProtocol, 1)];
        Send(Frame.OfSettings([.. usual.ExceptBy(settings.Select(one => one.Id), one => one.Id), .. settings]));
    }

    public void SendBytes(ReadOnlySpan<byte> bytes) => _output.Write(bytes);

    public void Send(Frame frame)
    {
        frame.WriteTo(_output);
        var readable = FrameSyntax.CheckShape(frame) is null;
        var block = readable && frame.CarriesFields ? _blocks.Add(frame) : null;
        state.Observer?.Invoke(true, frame, block);
        if (readable)
        {
            Note(frame);
        }
        if (block is not null)
        {
            _deferred.ForEach(Send);
            _deferred.Clear();
        }
    }

    /// <summary>
    /// Sends a frame that no script asked for. It never breaks into a field block that a script left open.
    /// </summary>
    public void Answer(Frame frame)
    {
        if (_blocks.IsOpen)
        {
            _deferred.Add(frame);
        }
        else
        {
            Send(frame);
        }
    }

    public void Queue(Http2Stream stream, StreamPart part)
    {
        if (stream.IsAborted)
        {
            return;
        }
        stream.Unsent.AddLast(part);
        if (!_waiting.Contains(stream))
        {
            _waiting.Add(stream);
        }
        SendQueued();
    }

    /// <summary>
    /// Gives back what the peer has used of the connection's window and the stream's, once it is much.
    /// </summary>
    public void Replenish(Http2Stream? stream)
    {
        if (!state.Window.IsHeld && state.Window.Receiving < -Window.InitialSize / 2)
        {
            Answer(Frame.WindowUpdate(0, (int)((4 * WideWindow) - state.Window.Receiving)));
        }
        var size = state.Own.Latest[SettingId.InitialWindowSize];
        if (stream is { IsReceiving: true, Window: { IsHeld: false, Receiving: < 0 and var used } }
            && -used >= size / 2)
        {
            Answer(Frame.WindowUpdate(stream.Id, (int)-used));
        }
    }

    /// <summary>The next bytes for the socket, or none.</summary>
    public byte[] Take()
    {
        SendQueued();
        var bytes = _output.WrittenSpan.ToArray();
        _output.ResetWrittenCount();
        return bytes;
    }

    private void SendQueued()
    {
        // Streams take turns, so that a long one does not keep the others waiting.
        for (var moved = !_blocks.IsOpen; moved;)
        {
            moved = false;
            foreach (var stream in _waiting)
            {
                moved |= SendNext(stream);
            }
        }
        _waiting.RemoveAll(stream => stream.Unsent.Count == 0);
    }

    private bool SendNext(Http2Stream stream)
    {
        if (stream.Unsent.First is not { Value: var part } node)
        {
            return false;
        }
        var ends = part.Ends ? FrameBits.EndStream : FrameBits.None;
        if (part.Fields is not null)
        {
            stream.Unsent.RemoveFirst();
            SendBlock(stream.Id, Encoder.Encode(part.Fields, Style), ends);
            return true;
        }
        var count = (int)Math.Clamp(RoomFor(stream), 0, Math.Min(part.Data.Length, Frame.UsualSize));
        if (!part.Data.IsEmpty && (count == 0 || _output.WrittenCount >= LargestBatch))
        {
            return false;
        }
        var last = count == part.Data.Length;
        node.Value = part with { Data = part.Data[count..] };
        if (last)
        {
            stream.Unsent.RemoveFirst();
        }
        Send(new(FrameType.Data, last ? ends : 0, stream.Id, part.Data[..count]));
        return true;
    }

    private void SendBlock(int stream, ReadOnlyMemory<byte> block, FrameBits flags)
    {
        var type = FrameType.Headers;
        for (; block.Length > Frame.UsualSize; block = block[Frame.UsualSize..])
        {
            Send(new(type, flags, stream, block[..Frame.UsualSize]));
            (type, flags) = (FrameType.Continuation, 0);
        }
        Send(new(type, flags | FrameBits.EndHeaders, stream, block));
    }

    private void Note(Frame frame)
    {
        var id = frame.Stream & int.MaxValue;
        var stream = state.Find(id);
        stream?.SentEnd |= frame.EndsStream;
        switch (frame.Type)
        {
            case FrameType.Data:
                state.Window.Sending -= frame.Payload.Length;
                stream?.Window.Sending -= frame.Payload.Length;
                break;
            case FrameType.RstStream when stream is not null:
                stream.SentReset = true;
                stream.Abort();
                break;
            case FrameType.Settings when !frame.Has(FrameBits.Ack):
                state.Own.Sent(frame);
                break;
            case FrameType.Goaway:
                state.SentGoaway = frame.Number;
                break;
            case FrameType.WindowUpdate:
                (id == 0 ? state.Window : stream?.Window)?.Receiving += frame.Number;
                break;
        }
    }
}
