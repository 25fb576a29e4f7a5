using System.Buffers.Binary;
using RunTests.Format;
using RunTests.Servers.Hosting;

namespace RunTests.Servers.Smb;

/// <summary>
/// One client of the SMB1 server. Any login may read the share TESTS, whose files are the test's replies.
/// </summary>
internal sealed class SmbSession(TestCase test)
{
    private const byte NoFurtherCommand = 0xff;

    private byte[]? _openFile;

    public static async Task ServeAsync(Connection client, Exchange exchange)
    {
        var session = new SmbSession(exchange.Test);
        while (await client.ReadMessageAsync(SmbMessage.Parse, exchange) is { } request)
        {
            await client.WriteAsync(session.Answer(request));
        }
    }

    public byte[] Answer(SmbMessage request) => request switch
    {
        { Command: SmbCommand.Negotiate } => Negotiate(request),
        { Command: SmbCommand.SessionSetup } => request.Reply(SmbStatus.Success, ChainableWords(3)),
        { Command: SmbCommand.TreeConnect } => ConnectTree(request),
        { Command: SmbCommand.Create, Words.Length: 48 } => Open(request),
        { Command: SmbCommand.Read, Words.Length: >= 20 } => Read(request),
        { Command: SmbCommand.Close or SmbCommand.TreeDisconnect } => Close(request),
        _ => request.Reply(SmbStatus.NotSupported),
    };

    /// <summary>Accepts the first dialect offered. The challenge is fixed, since no password is checked.</summary>
    private static byte[] Negotiate(SmbMessage request)
    {
        const int securityModeAt = 2, mostRequestsAt = 3, bufferSizeAt = 7, challengeLengthAt = 33;
        const byte userLevelWithChallenge = 3;
        var challenge = "runtests"u8;
        var words = new byte[34];
        words[securityModeAt] = userLevelWithChallenge;
        words[mostRequestsAt] = 1;
        BinaryPrimitives.WriteInt32LittleEndian(words.AsSpan(bufferSizeAt), ushort.MaxValue);
        words[challengeLengthAt] = (byte)challenge.Length;
        return request.Reply(SmbStatus.Success, words, challenge);
    }

    private static byte[] ConnectTree(SmbMessage request) =>
        Latin1.Text(request.Data).Contains("\\TESTS\0", StringComparison.OrdinalIgnoreCase)
        ? request.Reply(SmbStatus.Success, ChainableWords(3), "A:\0\0"u8)
        : request.Reply(SmbStatus.BadNetworkName);

    /// <summary>
    /// The parameters of a reply that another could be chained to, all zero but for the mark that none is.
    /// </summary>
    private static byte[] ChainableWords(int count) => [NoFurtherCommand, .. new byte[(2 * count) - 1]];

    private byte[] Open(SmbMessage request)
    {
        const int dispositionAt = 35, openExisting = 1, fileIdAt = 5, sizeAt = 55;
        if (BinaryPrimitives.ReadInt32LittleEndian(request.Words.AsSpan(dispositionAt)) != openExisting)
        {
            return request.Reply(SmbStatus.AccessDenied);
        }
        if (DocumentNumber.OwnPart("/" + Latin1.Text(request.Data).Replace('\\', '/'), test.Number) is not { } part)
        {
            return request.Reply(SmbStatus.NoSuchFile);
        }
        _openFile = Latin1.Bytes(test.Reply(DocumentNumber.SectionOf(part)));
        var words = ChainableWords(34);
        words[fileIdAt] = 1;
        BinaryPrimitives.WriteInt64LittleEndian(words.AsSpan(sizeAt), _openFile.Length);
        return request.Reply(SmbStatus.Success, words);
    }

    private byte[] Read(SmbMessage request)
    {
        const int offsetAt = 6, wantedAt = 10, lengthAt = 10, dataOffsetAt = 12;
        if (_openFile is null)
        {
            return request.Reply(SmbStatus.InvalidHandle);
        }
        var rest = _openFile.AsSpan(
            (int)Math.Min(BinaryPrimitives.ReadUInt32LittleEndian(request.Words.AsSpan(offsetAt)), _openFile.Length));
        var data =
            rest[..Math.Min(BinaryPrimitives.ReadUInt16LittleEndian(request.Words.AsSpan(wantedAt)), rest.Length)];
        var words = ChainableWords(12);
        BinaryPrimitives.WriteUInt16LittleEndian(words.AsSpan(lengthAt), (ushort)data.Length);

        // The data comes after the header, the word count, the words and the byte count.
        words[dataOffsetAt] = (byte)(SmbMessage.HeaderLength + 1 + words.Length + 2);
        return request.Reply(SmbStatus.Success, words, data);
    }

    private byte[] Close(SmbMessage request)
    {
        _openFile = null;
        return request.Reply(SmbStatus.Success);
    }
}
