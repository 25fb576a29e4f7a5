using System.Buffers.Binary;
using RunTests.Servers.Hosting;

namespace RunTests.Servers.Smb;

internal enum SmbCommand : byte
{
    Close = 0x04,
    Read = 0x2e,
    TreeDisconnect = 0x71,
    Negotiate = 0x72,
    SessionSetup = 0x73,
    TreeConnect = 0x75,
    Create = 0xa2,
}

internal enum SmbStatus : uint
{
    Success = 0,
    InvalidHandle = 0xc0000008,
    NoSuchFile = 0xc000000f,
    AccessDenied = 0xc0000022,
    NotSupported = 0xc00000bb,
    BadNetworkName = 0xc00000cc,
}

/// <summary>
/// An SMB1 message (MS-CIFS 2.2.3): a header, parameter words and data. Its frame holds at most 16 MiB.
/// </summary>
internal sealed record SmbMessage(byte[] Header, byte[] Words, byte[] Data)
{
    public const int HeaderLength = 32;

    private const int FrameLength = 4;
    private const int StatusAt = 5;
    private const int FlagsAt = 9;
    private const int TreeIdAt = 24;
    private const int UserIdAt = 28;

    public SmbCommand Command => (SmbCommand)Header[4];

    public static Framed<SmbMessage> Parse(ReadOnlySpan<byte> input)
    {
        if (input is [not 0, ..])
        {
            return Framing.Malformed<SmbMessage>("not a NetBIOS session message");
        }
        if (!BinaryPrimitives.TryReadInt32BigEndian(input, out var length) || input.Length - FrameLength < length)
        {
            return default;
        }
        var message = input.Slice(FrameLength, length);
        if (message is not [0xff, (byte)'S', (byte)'M', (byte)'B', ..] || length <= HeaderLength)
        {
            return Framing.Malformed<SmbMessage>("not an SMB1 message");
        }
        var wordsEnd = HeaderLength + 1 + (2 * message[HeaderLength]);
        if (length < wordsEnd + 2)
        {
            return Framing.Malformed<SmbMessage>("the parameters run past the end of the message");
        }
        var words = message[(HeaderLength + 1)..wordsEnd].ToArray();
        var data = message[(wordsEnd + 2)..].ToArray();
        return new(new(message[..HeaderLength].ToArray(), words, data), FrameLength + length);
    }

    /// <summary>The answer to this request, framed for the wire.</summary>
    public byte[] Reply(SmbStatus status, ReadOnlySpan<byte> words = default, ReadOnlySpan<byte> data = default)
    {
        const byte isReply = 0x80;
        byte[] counted = [(byte)data.Length, (byte)(data.Length >> 8), .. data];
        byte[] reply = [0, 0, 0, 0, .. Header, (byte)(words.Length / 2), .. words, .. counted];
        BinaryPrimitives.WriteInt32BigEndian(reply, reply.Length - FrameLength);
        var header = reply.AsSpan(FrameLength);
        BinaryPrimitives.WriteUInt32LittleEndian(header[StatusAt..], (uint)status);
        header[FlagsAt] |= isReply;
        header[TreeIdAt] = header[UserIdAt] = 1;
        return reply;
    }
}
