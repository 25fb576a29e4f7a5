using RunTests.Proxy.Http2.Frames;
using RunTests.Proxy.Http2.Hpack;

namespace RunTests.Proxy.Http2.Connections;

/// <summary>Acts on the peer's frames as RFC 9113 asks, and notes the first rule that the peer breaks.</summary>
/// <param name="accept">For a server: gives each new stream its listener.</param>
internal sealed class FrameReceiver(ConnectionState state, FrameSender sender, Action<Http2Stream>? accept = null)
{
    /// <summary>Bytes of answers that may wait for a peer that sends without reading.</summary>
    private const int LargestBacklog = 64 * 1024 * 1024;

    private readonly FrameParser _parser = new();
    private readonly BlockAssembler _blocks = new();
    private int _prefaceSeen = state.IsClient ? Frame.Preface.Length : 0;

    public void Receive(ReadOnlySpan<byte> bytes)
    {
        var count = Math.Min(bytes.Length, Frame.Preface.Length - _prefaceSeen);
        if (!Frame.Preface[_prefaceSeen..].StartsWith(bytes[..count]))
        {
            Reject(Violation.Protocol("the connection does not start with the preface"));
        }
        _prefaceSeen += count;
        bytes = bytes[count..];
        while (!state.HasEnded && Next(ref bytes) is { } frame)
        {
            Reject(Take(frame));
        }
        Reject(_parser.Violation);
        if (sender.Backlog > LargestBacklog)
        {
            Reject(new(ErrorCode.EnhanceYourCalm, "the answers that it has not read are over the limit of 64 MiB"));
        }
    }

    private Frame? Next(ref ReadOnlySpan<byte> bytes)
    {
        _parser.Largest =
            (int)Math.Clamp(state.Own.MostGenerous(SettingId.MaxFrameSize), Frame.UsualSize, Frame.LargestSize);
        return _parser.Next(ref bytes);
    }

    private void Reject(Violation? violation)
    {
        if (violation is null || state.HasEnded)
        {
            return;
        }
        state.Violation ??= violation;
        if (violation.Stream == 0)
        {
            state.End(violation.Text);
            sender.Answer(Frame.Goaway(state.IsClient ? 0 : state.LastStream, violation.Code));
            return;
        }
        state.Find(violation.Stream)?.Abort(violation.Text);
        sender.Answer(Frame.Reset(violation.Stream, violation.Code));
    }

    private Violation? Take(Frame frame)
    {
        var violation = _blocks.CheckOrder(frame) ?? FrameSyntax.Check(frame);
        if (state.Stated is null && (frame.Type != FrameType.Settings || frame.Has(FrameBits.Ack)) && !IsRefusal(frame))
        {
            violation = Violation.Protocol("the first frame is not SETTINGS");
        }
        _blocks.Decoder.Allowed = frame.CarriesFields ? state.Own.MostGenerous(SettingId.HeaderTableSize) : 0;
        var block = violation is null && frame.CarriesFields ? _blocks.Add(frame) : null;
        state.Observer?.Invoke(false, frame, block);
        return violation ?? frame.Type switch
        {
            _ when block is { Problem: { } problem } =>
                new(ErrorCode.CompressionError, $"a field block cannot be decoded: {problem}"),
            _ when block is not null =>
                _blocks.First.Type == FrameType.Headers ? TakeFields(_blocks.First, block) : TakePromise(_blocks.First),
            FrameType.Data => TakeData(frame),
            FrameType.RstStream => TakeReset(frame),
            FrameType.Settings => TakeSettings(frame),
            FrameType.Ping => TakePing(frame),
            FrameType.Goaway => TakeGoaway(frame),
            FrameType.WindowUpdate => TakeWindowUpdate(frame),
            _ => null,
        };
    }

    /// <summary>A server that rejects our preface has no reason to send its own first.</summary>
    private bool IsRefusal(Frame frame) => state.IsClient && frame.Type == FrameType.Goaway;

    private Violation? TakeFields(Frame frame, FieldBlock block)
    {
        if (!state.IsClient && frame.Stream % 2 == 1 && frame.Stream > state.LastStream
            && Open(frame.Stream) is { } refusal)
        {
            return refusal;
        }
        if (state.Find(frame.Stream) is null && frame.Stream > state.Forgotten)
        {
            return Violation.Protocol($"a HEADERS frame cannot open stream {frame.Stream}");
        }
        return Deliver(frame, listener => listener.OnFields(block, frame.EndsStream));
    }

    private Violation? Open(int id)
    {
        var limit = Math.Min(state.Own.MostGenerous(SettingId.MaxConcurrentStreams), ConnectionState.MostStreams);
        var full = state.Streams.Count(one => !one.IsClosed) >= limit;
        var stream = state.Add(id);
        if (id > state.SentGoaway)
        {
            // It may have crossed our GOAWAY on the wire.
            sender.Answer(Frame.Reset(id, ErrorCode.RefusedStream));
            return null;
        }
        accept?.Invoke(stream);
        return full ? new(ErrorCode.RefusedStream, $"stream {id} is over the limit of {limit} at once", id) : null;
    }

    private Violation? TakePromise(Frame frame)
    {
        if (!state.IsClient || state.Own.MostGenerous(SettingId.EnablePush) == 0)
        {
            return Violation.Protocol("a PUSH_PROMISE frame came although push is not enabled");
        }
        state.Add(frame.Number);
        sender.Answer(Frame.Reset(frame.Number, ErrorCode.Cancel));
        return null;
    }

    private Violation? TakeData(Frame frame)
    {
        var (stream, length) = (state.Find(frame.Stream), frame.Payload.Length);
        state.Window.Receiving -= length;
        stream?.Window.Receiving -= length;
        var size = state.Own.MostGenerous(SettingId.InitialWindowSize);
        var violation = CheckIdle(frame)
            ?? (length > 0 && Window.InitialSize + state.Window.Receiving < 0 ? Overrun("the connection", 0)
            : length > 0 && stream is { IsReceiving: true }
                && size + stream.Window.Receiving < 0 ? Overrun("its stream", stream.Id)
            : Deliver(frame, listener => listener.OnData(frame.Content, frame.EndsStream)));
        sender.Replenish(violation is null ? stream : null);
        return violation;

        static Violation Overrun(string whose, int id) =>
            new(ErrorCode.FlowControlError, $"a DATA frame exceeds the flow-control window of {whose}", id);
    }

    private Violation? Deliver(Frame frame, Func<IStreamListener, string?> hand)
    {
        if (state.Find(frame.Stream) is not { SentReset: false } stream)
        {
            return null;
        }
        if (stream.GotEnd || stream.GotReset is not null)
        {
            return new(
                ErrorCode.StreamClosed, $"a {Vocabulary.Of(frame.Type)} frame follows the end of its stream",
                stream.Id);
        }
        var problem = stream is { IsAborted: false, Listener: { } listener } ? hand(listener) : null;
        stream.GotEnd = frame.EndsStream;
        return problem is null ? null : Violation.Protocol(problem, stream.Id);
    }

    private Violation? TakeReset(Frame frame)
    {
        if (state.Find(frame.Stream) is { } stream)
        {
            stream.GotReset ??= frame.Code;
            stream.IsUnprocessed |= stream.GotReset == ErrorCode.RefusedStream;
            stream.Abort();
        }
        return CheckIdle(frame);
    }

    private Violation? TakeSettings(Frame frame)
    {
        if (frame.Has(FrameBits.Ack))
        {
            state.Own.Acknowledged();
            return null;
        }
        state.Stated = state.Peer.With(frame);
        var settings = frame.Settings();
        if (state.IsClient && settings.Contains(new(SettingId.EnablePush, 1)))
        {
            return Violation.Protocol("a server set ENABLE_PUSH to 1");
        }
        if (state.Streams.Any(one => !one.IsClosed && Overflows(one)))
        {
            return new(ErrorCode.FlowControlError, "INITIAL_WINDOW_SIZE takes a window past 2^31-1");
        }
        settings.FindAll(one => one.Id == SettingId.HeaderTableSize).ForEach(one => sender.Encoder.Limit(one.Value));
        sender.Answer(new(FrameType.Settings, FrameBits.Ack, 0, default));
        return null;
    }

    private Violation? TakePing(Frame frame)
    {
        if (!frame.Has(FrameBits.Ack))
        {
            sender.Answer(frame with { Flags = FrameBits.Ack });
        }
        return null;
    }

    private Violation? TakeGoaway(Frame frame)
    {
        if (frame.Number > state.GotGoaway?.Number)
        {
            return Violation.Protocol("a GOAWAY frame names a later stream than the one before it");
        }
        state.GotGoaway = state.HasFailed ? state.GotGoaway : frame;
        foreach (var stream in state.Streams.Where(one => state.IsClient && !one.IsClosed).ToList())
        {
            stream.IsUnprocessed |= stream.Id > frame.Number;
            if (stream.IsUnprocessed || state.HasFailed)
            {
                stream.Abort();
            }
        }
        return null;
    }

    private Violation? TakeWindowUpdate(Frame frame)
    {
        var stream = state.Find(frame.Stream);
        (frame.Stream == 0 ? state.Window : stream?.Window)?.Sending += frame.Number;
        return Window.InitialSize + state.Window.Sending > int.MaxValue
            || (stream is { IsClosed: false } && Overflows(stream))
            ? new(ErrorCode.FlowControlError, "a WINDOW_UPDATE frame takes a window past 2^31-1", frame.Stream)
            : CheckIdle(frame);
    }

    private bool Overflows(Http2Stream stream) =>
        state.Peer[SettingId.InitialWindowSize] + stream.Window.Sending > int.MaxValue;

    private Violation? CheckIdle(Frame frame) =>
        frame.Stream > state.LastStream && state.Find(frame.Stream) is null
            ? Violation.Protocol($"a {Vocabulary.Of(frame.Type)} frame is on stream {frame.Stream}, which is idle")
            : null;
}
