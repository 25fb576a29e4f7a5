using System.Buffers;
using RunTests.Proxy.Http2.Frames;
using RunTests.Proxy.Http2.Hpack;

namespace RunTests.Proxy.Http2.Connections;

/// <summary>Joins a HEADERS or PUSH_PROMISE frame with its CONTINUATION frames, and decodes the block.</summary>
internal sealed class BlockAssembler
{
    private readonly ArrayBufferWriter<byte> _bytes = new();
    private int _size;

    public FieldDecoder Decoder { get; } = new();

    /// <summary>The frame that began the latest block.</summary>
    public Frame First { get; private set; }

    public bool IsOpen { get; private set; }

    public Violation? CheckOrder(Frame frame) => (IsOpen, frame.Type == FrameType.Continuation) switch
    {
        (false, true) => Violation.Protocol("a CONTINUATION frame continues nothing"),
        (true, var continues) when !continues || frame.Stream != First.Stream =>
            Violation.Protocol($"a {Vocabulary.Of(frame.Type)} frame interrupts a field block"),
        _ => null,
    };

    /// <returns>The block, if this frame ends it.</returns>
    public FieldBlock? Add(Frame frame)
    {
        if (frame.Type != FrameType.Continuation || !IsOpen)
        {
            (First, _size) = (frame, 0);
            _bytes.ResetWrittenCount();
        }
        // Frame headers count too, so that endless empty frames meet the limit.
        _size += Frame.HeaderSize + frame.Content.Length;
        if (_size > FieldDecoder.LargestBlock)
        {
            IsOpen = false;
            return new([], [], "its frames are over the limit of 1 MiB");
        }
        _bytes.Write(frame.Content.Span);
        IsOpen = !frame.Has(FrameBits.EndHeaders);
        return IsOpen ? null : Decoder.Decode(_bytes.WrittenSpan);
    }
}
