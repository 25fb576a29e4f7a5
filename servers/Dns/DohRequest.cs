using System.Globalization;
using RunTests.Format;
using RunTests.Servers.Hosting;

namespace RunTests.Servers.Dns;

/// <summary>A DNS message posted over HTTP/1.1 (RFC 8484), or the status that refuses the request.</summary>
internal sealed record DohRequest(byte[] Message, string? Refusal = null)
{
    public const string MediaType = "application/dns-message";
    public const string BadRequest = "400 Bad Request";

    private const int LongestHead = 8192;
    private const int LongestMessage = 4096;

    public static Framed<DohRequest> Parse(ReadOnlySpan<byte> input)
    {
        var headLength = input[..Math.Min(input.Length, LongestHead)].IndexOf("\r\n\r\n"u8);
        if (headLength < 0)
        {
            return input.Length < LongestHead
                ? default
                : Framing.Malformed<DohRequest>("the request's head is too long");
        }
        var lines = Latin1.Text(input[..headLength]).Split("\r\n");
        if (lines[0].Split(' ') is not [var method, var path, "HTTP/1.1"])
        {
            return Framing.Malformed<DohRequest>("not an HTTP/1.1 request");
        }

        var start = headLength + 4;
        var sized = int.TryParse(Field(lines, "Content-Length:"), NumberStyles.None, null, out var length);
        var typed = MediaType.Equals(Field(lines, "Content-Type:"), StringComparison.OrdinalIgnoreCase);
        var refusal = method != "POST" ? "405 Method Not Allowed"
            : path != "/" ? "404 Not Found"
            : !typed || !sized || length > LongestMessage ? BadRequest
            : null;
        return refusal is not null ? new(new([], refusal), start)
            : input.Length < start + length ? default
            : new(new(input.Slice(start, length).ToArray()), start + length);
    }

    private static string? Field(string[] lines, string name) =>
        Array.Find(lines, line => line.StartsWith(name, StringComparison.OrdinalIgnoreCase))?[name.Length..].Trim();
}
