using System.Buffers;
using System.Buffers.Binary;

namespace RunTests.Proxy.Http2.Frames;

/// <summary>One frame, valid or not. What reads its payload assumes that <see cref="FrameSyntax"/> passed it.</summary>
/// <param name="Stream">Negative if the reserved bit is to be sent. The parser drops that bit.</param>
internal readonly record struct Frame(FrameType Type, FrameBits Flags, int Stream, ReadOnlyMemory<byte> Payload)
{
    public const int HeaderSize = 9;

    /// <summary>The largest payload that every peer accepts.</summary>
    public const int UsualSize = 16_384;

    /// <summary>The largest payload that the length field can state.</summary>
    public const int LargestSize = (1 << 24) - 1;

    public const int PrioritySize = 5;

    public const int SettingSize = 6;

    public static ReadOnlySpan<byte> Preface => "PRI * HTTP/2.0\r\n\r\nSM\r\n\r\n"u8;

    public bool EndsStream => Type is FrameType.Data or FrameType.Headers && Has(FrameBits.EndStream);

    public bool CarriesFields => Type is FrameType.Headers or FrameType.PushPromise or FrameType.Continuation;

    public bool IsPadded =>
        Type is FrameType.Data or FrameType.Headers or FrameType.PushPromise && Has(FrameBits.Padded);

    public int Padding => IsPadded && !Payload.IsEmpty ? Payload.Span[0] : 0;

    /// <summary>The bytes before the content: the padding's length, a priority, a promised stream.</summary>
    public int Prefix => (IsPadded ? 1 : 0) + Type switch
    {
        FrameType.Headers when Has(FrameBits.Priority) => PrioritySize,
        FrameType.PushPromise => 4,
        _ => 0,
    };

    /// <summary>The data or the piece of a field block.</summary>
    public ReadOnlyMemory<byte> Content => Payload[Prefix..^Padding];

    /// <summary>Of RST_STREAM or GOAWAY.</summary>
    public ErrorCode Code =>
        (ErrorCode)BinaryPrimitives.ReadUInt32BigEndian(Payload.Span[(Type == FrameType.Goaway ? 4 : 0)..]);

    /// <summary>The 31 bits that come first: an increment, or the last, promised or parent stream.</summary>
    public int Number => BinaryPrimitives.ReadInt32BigEndian(Payload.Span[(IsPadded ? 1 : 0)..]) & int.MaxValue;

    public static Frame Reset(int stream, ErrorCode code) => new(FrameType.RstStream, 0, stream, Word((uint)code));

    public static Frame WindowUpdate(int stream, int increment) =>
        new(FrameType.WindowUpdate, 0, stream, Word((uint)increment));

    public static Frame Goaway(int last, ErrorCode code) =>
        new(FrameType.Goaway, 0, 0, (byte[])[.. Word((uint)last), .. Word((uint)code)]);

    public static Frame OfSettings(params IEnumerable<Setting> settings) => new(
        FrameType.Settings, 0, 0, settings.SelectMany(one => Word((uint)one.Id)[2..].Concat(Word(one.Value)))
            .ToArray());

    public static byte[] Word(uint value) =>
        [(byte)(value >> 24), (byte)(value >> 16), (byte)(value >> 8), (byte)value];

    public bool Has(FrameBits flag) => (Flags & flag) != 0;

    public List<Setting> Settings()
    {
        var settings = new List<Setting>();
        for (var rest = Payload.Span; rest.Length >= SettingSize; rest = rest[SettingSize..])
        {
            settings.Add(new((SettingId)BinaryPrimitives.ReadUInt16BigEndian(
                rest), BinaryPrimitives.ReadUInt32BigEndian(rest[2..])));
        }
        return settings;
    }

    public void WriteTo(IBufferWriter<byte> output)
    {
        var header = output.GetSpan(HeaderSize);
        BinaryPrimitives.WriteInt32BigEndian(header, (Payload.Length << 8) | (byte)Type);
        header[4] = (byte)Flags;
        BinaryPrimitives.WriteInt32BigEndian(header[5..], Stream);
        output.Advance(HeaderSize);
        output.Write(Payload.Span);
    }
}
