using System.Buffers.Binary;

namespace RunTests.Proxy.WebSockets;

/// <summary>The opcodes of RFC 6455 5.2.</summary>
internal enum Opcode
{
    Continuation = 0,
    Text = 1,
    Binary = 2,
    Close = 8,
    Ping = 9,
    Pong = 10,
}

/// <summary>The head of one WebSocket frame.</summary>
/// <param name="Start">Where the payload starts.</param>
internal readonly record struct Frame(Opcode Opcode, bool IsFinal, bool IsMasked, int Start, int Length)
{
    private const int MaskLength = 4;

    /// <summary>No payload is this long, and a head can still be added to it.</summary>
    private const int Endless = int.MaxValue - 16;

    public int End => Start + Length;

    /// <summary>The same for every frame, so that two runs send the same bytes.</summary>
    private static ReadOnlySpan<byte> Mask => [0x1b, 0xe4, 0x5a, 0x96];

    public static byte[] Write(Opcode opcode, ReadOnlySpan<byte> payload, bool isFinal, bool isMasked)
    {
        var length = new byte[sizeof(long)];
        BinaryPrimitives.WriteInt64BigEndian(length, payload.Length);
        var (code, more) = payload.Length switch { < 126 => (payload.Length, 0), < 65536 => (126, 2), _ => (127, 8) };
        byte[] frame =
        [
            (byte)((isFinal ? 0x80 : 0) | (int)opcode),
            (byte)((isMasked ? 0x80 : 0) | code),
            .. length[^more..],
            .. isMasked ? Mask : [],
            .. payload,
        ];
        Toggle(frame.AsSpan(frame.Length - payload.Length), isMasked ? Mask : []);
        return frame;
    }

    /// <summary>Null if the head is not whole yet.</summary>
    public static Frame? Read(ReadOnlySpan<byte> bytes)
    {
        if (bytes is not [var first, var second, .. var rest])
        {
            return null;
        }
        var (code, isMasked) = (second & 0x7f, second >= 0x80);
        var more = code switch { 126 => 2, 127 => 8, _ => 0 };
        var start = 2 + more + (isMasked ? MaskLength : 0);
        if (bytes.Length < start)
        {
            return null;
        }
        var length = more switch
        {
            0 => code,
            2 => BinaryPrimitives.ReadUInt16BigEndian(rest),
            _ => (int)Math.Min(BinaryPrimitives.ReadUInt64BigEndian(rest), Endless),
        };

        // The reserved bits count with the opcode, since no test agrees on an extension that would set them.
        return new Frame((Opcode)(first & 0x7f), first >= 0x80, isMasked, start, length);
    }

    /// <summary>As much of the payload as these bytes of the frame hold, without its mask.</summary>
    public byte[] Payload(ReadOnlySpan<byte> bytes)
    {
        var payload = bytes[Start..Math.Min(End, bytes.Length)].ToArray();
        Toggle(payload, IsMasked ? bytes[(Start - MaskLength)..Start] : []);
        return payload;
    }

    private static void Toggle(Span<byte> payload, ReadOnlySpan<byte> mask)
    {
        for (var at = 0; at < payload.Length && !mask.IsEmpty; at++)
        {
            payload[at] ^= mask[at % MaskLength];
        }
    }
}
