using System.Buffers.Binary;
using RunTests.Format;

namespace RunTests.Servers.Dns;

/// <summary>The first question of a DNS query (RFC 1035).</summary>
/// <param name="Question">Its bytes as sent, which the answer repeats.</param>
internal sealed record DnsQuery(ushort Id, string Name, ushort Type, byte[] Question)
{
    public const int LongestLabel = 63;

    private const int HeaderLength = 12;
    private const int LongestName = 255;

    /// <summary>The type as tests spell it.</summary>
    public string TypeName => Type switch
    {
        1 => "A",
        28 => "AAAA",
        65 => "HTTPS",
        _ => "<unknown>",
    };

    /// <summary>Null if the packet does not hold a whole question. A datagram never continues in the next.</summary>
    public static DnsQuery? Parse(ReadOnlySpan<byte> packet)
    {
        var labels = new List<string>();
        var at = HeaderLength;
        for (; at < packet.Length && packet[at] != 0; at += packet[at] + 1)
        {
            var end = at + 1 + packet[at];
            if (packet[at] > LongestLabel || end > packet.Length || end - HeaderLength >= LongestName)
            {
                return null;
            }
            labels.Add(Latin1.Text(packet[(at + 1)..end]));
        }

        // After the labels come the empty one, the type and the class.
        return packet.Length < at + 5 ? null : new(
            BinaryPrimitives.ReadUInt16BigEndian(packet),
            string.Join('.', labels),
            BinaryPrimitives.ReadUInt16BigEndian(packet[(at + 1)..]),
            packet[HeaderLength..(at + 5)].ToArray());
    }

    public static byte[] Word(int value) => [(byte)(value >> 8), (byte)value];

    /// <summary>The response, with one record of the type asked for unless <paramref name="record"/> is null.</summary>
    public byte[] Answer(int responseCode, byte[]? record)
    {
        const int recursiveResponse = 0x8180, nameInQuestion = 0xc000 | HeaderLength;
        const int internet = 1, secondsToLive = 2580;
        byte[] counts = [.. Word(1), .. Word(record is null ? 0 : 1), .. Word(0), .. Word(0)];
        byte[] header = [.. Word(Id), .. Word(recursiveResponse | responseCode), .. counts];
        byte[] about = [.. Word(nameInQuestion), .. Word(Type), .. Word(internet), .. Word(0), .. Word(secondsToLive)];
        return record is null
            ? [.. header, .. Question]
            : [.. header, .. Question, .. about, .. Word(record.Length), .. record];
    }
}
