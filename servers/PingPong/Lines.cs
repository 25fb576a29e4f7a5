using RunTests.Format.Dialects;

namespace RunTests.Servers.PingPong;

/// <summary>Lays out replies of several lines.</summary>
internal static class Lines
{
    /// <summary>Ends each line with CRLF.</summary>
    public static string Join(params ReadOnlySpan<string> lines) =>
        lines.IsEmpty ? "" : string.Join("\r\n", lines) + "\r\n";

    /// <summary>A reply of FTP or SMTP: a dash after the code says that another line follows.</summary>
    public static string Coded(int code, params string[] lines) =>
        Join([.. lines.Select((line, index) => $"{code}{(index < lines.Length - 1 ? '-' : ' ')}{line}")]);

    /// <summary>The picture in every greeting. Tests that save a server's replies compare it byte for byte.</summary>
    public static string[] Banner(Dialect dialect)
    {
        string[] picture =
        [
            @"        _   _ ____  _",
            @"    ___| | | |  _ \| |",
            @"   / __| | | | |_) | |",
            @"  | (__| |_| |  _ {| |___",
            @"   \___|\___/|_| \_\_____|",
        ];
        return dialect.PaddedBanner ? [.. picture.Select(line => line.PadRight(picture[^1].Length))] : picture;
    }
}
