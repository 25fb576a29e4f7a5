using System.Buffers.Binary;
using RunTests.Servers.Hosting;

namespace RunTests.Servers.Mqtt;

/// <summary>The high half of a packet's first byte.</summary>
internal enum MqttType : byte
{
    Connect = 0x10,
    ConnAck = 0x20,
    Publish = 0x30,
    Subscribe = 0x80,
    SubAck = 0x90,
    PingResponse = 0xd0,
    Disconnect = 0xe0,
}

/// <summary>A packet of MQTT 3.1.1. Its length takes at most four bytes, so the body is under 256 MiB.</summary>
internal sealed record MqttPacket(byte FirstByte, byte[] Body)
{
    private const int MostLengthBytes = 4;
    private const int MoreFollows = 0x80;
    private const int LongestClientId = 31;

    public MqttType Type => (MqttType)(FirstByte & 0xf0);

    public static Framed<MqttPacket> Parse(ReadOnlySpan<byte> input)
    {
        var length = 0;
        for (var at = 1; at <= MostLengthBytes; at++)
        {
            if (at >= input.Length)
            {
                return default;
            }
            length |= (input[at] & ~MoreFollows) << (7 * (at - 1));
            if (input[at] < MoreFollows)
            {
                var rest = input[(at + 1)..];
                return rest.Length < length ? default : new(new(input[0], rest[..length].ToArray()), at + 1 + length);
            }
        }
        return Framing.Malformed<MqttPacket>($"the remaining length is over {MostLengthBytes} bytes");
    }

    public static byte[] EncodeLength(int length) =>
        length < MoreFollows ? [(byte)length] : [(byte)(length | MoreFollows), .. EncodeLength(length >> 7)];

    /// <summary>
    /// Whether the body is a CONNECT of version 3.1.1 that holds a client id, the credentials that its flags announce,
    /// and no more.
    /// </summary>
    public bool IsValidConnect()
    {
        if (Body.AsSpan() is not [0, 4, (byte)'M', (byte)'Q', (byte)'T', (byte)'T', 4, var flags, _, _, .. var fields])
        {
            return false;
        }
        var (hasUser, hasPassword) = ((flags & 0x80) != 0, (flags & 0x40) != 0);
        ReadOnlySpan<byte> rest = fields;
        return SkipField(ref rest, LongestClientId)
            && (!hasUser || SkipField(ref rest))
            && (!hasPassword || SkipField(ref rest))
            && rest.IsEmpty;
    }

    /// <summary>
    /// The packet id, and the topic with its length in front, of a SUBSCRIBE to exactly one topic; otherwise null.
    /// </summary>
    public (byte[] Id, byte[] Topic)? Subscription() =>
        FirstByte == 0x82 && Body.Length > 5 && BinaryPrimitives.ReadUInt16BigEndian(Body.AsSpan(2)) == Body.Length - 5
            ? (Body[..2], Body[2..^1])
            : null;

    private static bool SkipField(ref ReadOnlySpan<byte> fields, int longest = ushort.MaxValue)
    {
        if (!BinaryPrimitives.TryReadUInt16BigEndian(fields, out var length) || length > longest
            || length > fields.Length - 2)
        {
            return false;
        }
        fields = fields[(2 + length)..];
        return true;
    }
}
