using RunTests.Format;

namespace RunTests.Servers.Tftp;

internal enum TftpOpcode : byte
{
    Read = 1,
    Write = 2,
    Data = 3,
    Acknowledge = 4,
    Error = 5,
}

/// <summary>A request to read or write a file (RFC 1350), with its options (RFC 2347).</summary>
internal sealed record TftpRequest(
    TftpOpcode Opcode, string FileName, string Mode, IReadOnlyList<(string Name, string Value)> Options)
{
    public bool IsText => Mode.Equals("netascii", StringComparison.OrdinalIgnoreCase);

    public bool HasKnownMode => IsText || Mode.Equals("octet", StringComparison.OrdinalIgnoreCase);

    /// <summary>Null if the packet is not a whole request. A datagram never continues in the next.</summary>
    public static TftpRequest? Parse(ReadOnlySpan<byte> packet)
    {
        if (packet is not [0, (byte)TftpOpcode.Read or (byte)TftpOpcode.Write, .. var fields, 0]
            || Latin1.Text(fields).Split('\0') is not [var fileName, var mode, .. var options]
            || options.Length % 2 != 0)
        {
            return null;
        }
        return new((TftpOpcode)packet[1], fileName, mode, [.. options.Chunk(2).Select(pair => (pair[0], pair[1]))]);
    }

    /// <summary>The request as <c>&lt;protocol&gt;</c> spells it.</summary>
    public string Describe() =>
        $"opcode = {(int)Opcode}\nmode = {Mode}\n"
        + string.Concat(Options.Select(option => $"{option.Name} = {option.Value}\n"))
        + $"filename = {FileName}\n";
}
