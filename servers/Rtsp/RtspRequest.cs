using System.Globalization;
using System.Text.RegularExpressions;
using RunTests.Format;
using RunTests.Servers.Hosting;

namespace RunTests.Servers.Rtsp;

/// <summary>One RTSP request, as it was sent.</summary>
/// <param name="Authorization">The value of that header; empty without one.</param>
internal sealed partial record RtspRequest(string Text, string Target, string Authorization)
{
    /// <summary>Bytes in the request line and headers.</summary>
    public const int LongestHead = 256 * 1024;

    /// <param name="skip">Bytes at the end of the body that are not waited for.</param>
    /// <param name="authorizationRequired">The body of a request without credentials is not waited for.</param>
    public static Framed<RtspRequest> Parse(ReadOnlySpan<byte> input, int skip = 0, bool authorizationRequired = false)
    {
        var blankLine = input[..Math.Min(input.Length, LongestHead)].IndexOf("\r\n\r\n"u8);
        if (blankLine < 0)
        {
            return input.Length < LongestHead ? default : Framing.Malformed<RtspRequest>($"the headers are over {LongestHead} bytes");
        }
        var head = Latin1.Text(input[..(blankLine + 4)]);
        if (RequestLine().Match(head) is not { Success: true } requestLine)
        {
            return Framing.Malformed<RtspRequest>("not an RTSP request line");
        }
        if (!int.TryParse(Header(head, "Content-Length") ?? "0", NumberStyles.None, null, out var bodyLength))
        {
            return Framing.Malformed<RtspRequest>("Content-Length is not a number below 2 GiB");
        }
        var authorization = Header(head, "Authorization") ?? "";
        var awaited = authorizationRequired && authorization.Length == 0 ? 0 : Math.Max(bodyLength - skip, 0);
        if (input.Length - head.Length < awaited)
        {
            return default;
        }
        var length = head.Length + awaited;
        return new(new(Latin1.Text(input[..length]), requestLine.Groups["target"].Value, authorization), length);
    }

    private static string? Header(string head, string name) =>
        Array.Find(head.Split("\r\n"), line => line.StartsWith(name + ":", StringComparison.OrdinalIgnoreCase))?[(name.Length + 1)..].Trim(' ', '\t');

    [GeneratedRegex(@"\A[^ \r\n]+ (?<target>[^ \r\n]+) (?:RTSP|HTTP)/[0-9]+\.[0-9]+")]
    private static partial Regex RequestLine();
}
