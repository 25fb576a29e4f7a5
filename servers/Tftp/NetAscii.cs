namespace RunTests.Servers.Tftp;

/// <summary>TFTP's text mode, in which a line ends in CR LF and a bare carriage return is CR NUL.</summary>
internal static class NetAscii
{
    public static string Encode(string text) =>
        text.Replace("\r", "\r\0", StringComparison.Ordinal).Replace("\n", "\r\n", StringComparison.Ordinal);

    public static string Decode(string wire) =>
        wire.Replace("\r\n", "\n", StringComparison.Ordinal).Replace("\r\0", "\r", StringComparison.Ordinal);
}
