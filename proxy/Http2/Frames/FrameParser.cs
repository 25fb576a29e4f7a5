using System.Buffers.Binary;

namespace RunTests.Proxy.Http2.Frames;

/// <summary>Cuts frames from bytes that arrive in any pieces. It holds at most one frame of the allowed size.</summary>
internal sealed class FrameParser
{
    private readonly byte[] _header = new byte[Frame.HeaderSize];
    private byte[]? _payload;
    private int _filled;

    /// <summary>The largest payload that the peer was told it may send.</summary>
    public int Largest { get; set; } = Frame.UsualSize;

    /// <summary>Why no more can be read. Input that is only incomplete is no violation.</summary>
    public Violation? Violation { get; private set; }

    /// <summary>Takes bytes from the input until a frame is whole, and returns null if they run out first.</summary>
    public Frame? Next(ref ReadOnlySpan<byte> input)
    {
        if (Violation is not null || (_payload is null && !StartPayload(ref input)) || !Fill(_payload!, ref input))
        {
            return null;
        }
        var stream = BinaryPrimitives.ReadInt32BigEndian(_header.AsSpan(5)) & int.MaxValue;
        var frame = new Frame((FrameType)_header[3], (FrameBits)_header[4], stream, _payload);
        _payload = null;
        return frame;
    }

    private bool StartPayload(ref ReadOnlySpan<byte> input)
    {
        if (!Fill(_header, ref input))
        {
            return false;
        }
        var length = BinaryPrimitives.ReadUInt32BigEndian(_header) >> 8;
        if (length > Largest)
        {
            Violation = _header.AsSpan().StartsWith("HTTP/1."u8)
                ? Violation.Protocol("the answer is HTTP/1, not HTTP/2")
                : new(ErrorCode.FrameSizeError, $"a frame of {length} bytes is over the limit of {Largest}");
            return false;
        }
        _payload = new byte[length];
        return true;
    }

    private bool Fill(byte[] buffer, ref ReadOnlySpan<byte> input)
    {
        var count = Math.Min(input.Length, buffer.Length - _filled);
        input[..count].CopyTo(buffer.AsSpan(_filled));
        input = input[count..];
        var full = _filled + count == buffer.Length;
        _filled = full ? 0 : _filled + count;
        return full;
    }
}
