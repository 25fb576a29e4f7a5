using System.Globalization;
using System.Text.RegularExpressions;
using RunTests.Servers.Hosting;

namespace RunTests.Servers.Http;

/// <summary>
/// What the mock needs to know of a request's head. Reading is forgiving on purpose: tests send
/// broken requests, and put PROXY lines or an unread body before the request line.
/// </summary>
internal sealed partial class RequestHead
{
    private const NumberStyles DigitsAmidSpace = NumberStyles.AllowLeadingWhite | NumberStyles.AllowTrailingWhite;

    private readonly string _text;
    private readonly int? _number;

    /// <param name="text">Everything up to and including the first empty line.</param>
    public RequestHead(string text)
    {
        _text = text;
        var start = text.AsSpan().TrimStart();
        var afterMethod = start[Math.Max(start.IndexOfAny(" \t\r\n"), 0)..];
        var version = afterMethod.IndexOf("HTTP/");
        Target = version >= 0 && VersionNumber().IsMatch(afterMethod[version..])
            ? afterMethod[..version].Trim().ToString()
            : "";
        _number = Target.Length > 0 ? NumberInTarget() : NumberInHeader();
        IsConnect = Target.Length > 0 && text.StartsWith("CONNECT ", StringComparison.Ordinal) && !Target.Contains('/');
        if (IsConnect && Target.StartsWith('[') && Target.IndexOf(']') is var bracket and > 0)
        {
            // The last group of an IPv6 address is the only place where such a request can carry a number.
            var group = Target.AsSpan(0, bracket)[(Target.LastIndexOfAny([':', '.', '['], bracket) + 1)..];
            _number = ushort.TryParse(group, NumberStyles.HexNumber, null, out var test) ? test : 0;
        }
    }

    public int Length => _text.Length;

    /// <summary>Empty if there is no request line.</summary>
    public string Target { get; }

    public bool IsConnect { get; }

    public int ConnectPort => DocumentNumber.LeadingNumber(Target.AsSpan(Target.LastIndexOf(':') + 1)) ?? 0;

    public bool IsChunked => Header("Transfer-Encoding: chunked") is not null;

    public bool ExpectsContinue => Header("Expect: 100-continue") is not null;

    /// <summary>0 if there is none, or it is not a number.</summary>
    public long ContentLength =>
        long.TryParse(Header("Content-Length:"), DigitsAmidSpace, null, out var length) ? length : 0;

    /// <summary>Matches anywhere, so "Authorization:" finds Proxy-Authorization too.</summary>
    public bool Mentions(string text) => _text.Contains(text, StringComparison.Ordinal);

    /// <summary>
    /// What it asks for: without a number, the running test. Null if the request is not HTTP and names no test.
    /// </summary>
    public DocumentNumber? Document(int running) =>
        _number is { } number ? DocumentNumber.Of(number == 0 ? running : number, running) : null;

    private int NumberInTarget() =>
        Target.LastIndexOf('/') is var slash and >= 0 ? DocumentNumber.LeadingNumber(Target.AsSpan(slash + 1)) ?? 0 : 0;

    private int? NumberInHeader() =>
        Header("Testno: ") is { } number ? DocumentNumber.LeadingNumber(number) ?? 0 : null;

    /// <summary>The rest of the first line that starts so.</summary>
    private string? Header(string start)
    {
        var found = _text.IndexOf("\n" + start, StringComparison.OrdinalIgnoreCase);
        var from = found + 1 + start.Length;
        return found < 0 ? null : _text[from.._text.IndexOf('\n', from)];
    }

    [GeneratedRegex(@"\AHTTP/[0-9]+\.[0-9]")]
    private static partial Regex VersionNumber();
}
