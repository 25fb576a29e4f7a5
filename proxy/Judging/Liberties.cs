using RunTests.Proxy.Messages;

namespace RunTests.Proxy.Judging;

/// <summary>
/// The changes that an intermediary may make to a valid message, each with its clause. Whatever else differs
/// between what was sent and what arrived is a fault. It may also add fields, use its own version (RFC 9110 2.5),
/// and word the reason phrase anew (RFC 9112 4).
/// </summary>
internal static class Liberties
{
    /// <summary>A field line that a recipient may well find too long.</summary>
    private const int LongLine = 2000;

    private const int LargeHead = 3500;
    private const int ManyFields = 60;

    private static readonly string[] s_usualMethods = ["GET", "HEAD", "POST"];

    /// <summary>Fields that need not arrive as they were sent.</summary>
    private static readonly (string Clause, string[] Names)[] s_fields =
    [
        ("RFC 9110 7.6.1", ["Connection", "Keep-Alive", "Proxy-Connection", "TE", "Transfer-Encoding", "Upgrade"]),
        ("RFC 9110 11.7", ["Proxy-Authenticate", "Proxy-Authentication-Info", "Proxy-Authorization"]),
        ("RFC 9112 6.1", ["Content-Length"]),
        ("RFC 9110 6.5.1", ["Trailer"]),
        ("RFC 9110 10.1.1", ["Expect"]),
        ("RFC 9112 3.2.2", ["Host"]),

        // A gateway acts as the origin server, and a cache counts the time that has passed.
        ("RFC 9110 3.7", ["Date", "Server", "Alt-Svc", "Accept-Ranges"]),
        ("RFC 9111 5.1", ["Age"]),

        // A proxy may end one WebSocket and open another.
        ("RFC 6455 4.1", ["Sec-WebSocket-Key", "Sec-WebSocket-Accept", "Sec-WebSocket-Extensions"]),
        ("RFC 7239 4", ["Forwarded", "X-Forwarded-For", "X-Forwarded-Host", "X-Forwarded-Proto"]),

        // It may ask for a coding that it undoes itself.
        ("RFC 9110 7.7", ["Accept-Encoding"]),
    ];

    public static bool MayChange(string field) =>
        s_fields.Any(row => row.Names.Contains(field, StringComparer.OrdinalIgnoreCase));

    /// <summary>RFC 9111 4.3.5: a cache may fetch the whole response to answer a HEAD.</summary>
    public static bool IsSameMethod(string sent, string got) => sent == got || (sent, got) is ("HEAD", "GET");

    /// <summary>
    /// RFC 9112 3.2: the form may change. RFC 9110 4.2.3: so may the spelling of an escape, but not what it means.
    /// </summary>
    public static bool IsSameTarget(string sent, string got) => Normal(sent) == Normal(got);

    /// <summary>RFC 9110 5.3: lines of one name may be joined, in order, except those of Set-Cookie.</summary>
    public static bool IsSameField(string name, List<string> sent, List<string> got, string method) =>
        name.ToLowerInvariant() switch
        {
            "set-cookie" => sent.SequenceEqual(got),
            "cookie" => got.Count > 0 && string.Join("; ", sent) == string.Join("; ", got),

            // RFC 9110 7.6.3: entries may get pseudonyms, and neighbours with one protocol may become one.
            "via" => IsSubsequence(Protocols(sent), Protocols(got)),

            // RFC 9110 7.6.2: each hop counts itself, and with other methods the field means nothing.
            "max-forwards" => method is not ("OPTIONS" or "TRACE")
                || (got is [var left] && long.TryParse(left, out var after) && long.TryParse(sent[0], out var before)
                    && after < before),
            _ => got.Count > 0 && Joined(sent) == Joined(got),
        };

    /// <summary>
    /// RFC 9110 15.2: only a proxy must pass them on, and none may to an HTTP/1.0 client. 100 is for each hop.
    /// </summary>
    public static bool MayDropInterim(int status, HttpMessage request, bool isGateway) =>
        isGateway || status == 100 || request.Version == "HTTP/1.0";

    /// <summary>Whether the proxy may answer this valid request with this status of its own.</summary>
    public static bool MayRefuse(HttpMessage request, int status) => status switch
    {
        // RFC 9110 15.5.12, 15.5.14: it may insist on a length, and limit it.
        411 when request.Header("Transfer-Encoding").Count > 0 => true,
        413 when !request.Body.IsEmpty => true,
        417 => request.Header("Expect").Count > 0,

        // RFC 9110 9.1: only GET and HEAD must be supported.
        400 or 403 or 405 or 501 when !s_usualMethods.Contains(request.Method) => true,

        // RFC 3986 7.3: what a target decodes to may be unsafe.
        400 or 403 when DecodesToNonText(request.Target) => true,
        505 => request.Version == "HTTP/1.0",

        // RFC 9110 5.4 and RFC 9112 3: it sets its own limits. RFC 9110 9.3: content has no meaning in some methods.
        >= 400 and < 500 =>
            IsLarge(request) || (!request.Body.IsEmpty && request.Method is "GET" or "HEAD" or "DELETE" or "OPTIONS"),
        _ => false,
    };

    /// <summary>RFC 9110 5.4: a recipient need not take a response whose fields are larger than it wishes.</summary>
    public static bool MayDiscard(HttpMessage response, int status) => status >= 500 && IsLarge(response);

    /// <summary>RFC 9110 7.7: content may be given a coding, unless its sender forbids that.</summary>
    public static bool IsRecoded(HttpMessage sent, HttpMessage got) => !sent.Lists("Cache-Control", "no-transform")
        && sent.Header("Content-Encoding").Count == 0 && got.Header("Content-Encoding").Count > 0;

    /// <summary>RFC 9110 9.3.1: content in a GET has no meaning.</summary>
    public static bool MayDropContent(HttpMessage request) => request.Method == "GET";

    public static bool DecodesToNonText(string target) =>
        System.Web.HttpUtility.UrlDecode(target).Any(letter => char.IsControl(letter) || letter == '\ufffd');

    private static bool IsLarge(HttpMessage message)
    {
        var lines = message.Headers.Concat(message.Trailers).Select(field => field.Name.Length + field.Value.Length + 4)
            .Append(message.StartLine.Length).ToList();
        return lines.Max() > LongLine || lines.Sum() > LargeHead || lines.Count > ManyFields;
    }

    private static string Joined(List<string> lines) =>
        string.Join(',', lines.Where(line => line.Length > 0)).Replace(", ", ",").Trim(',');

    private static List<string> Protocols(List<string> via)
    {
        var protocols = HttpMessage.Members(via)
            .Select(entry => entry.Split(' ')[0].ToUpperInvariant().Replace("HTTP/", "")).ToList();
        return [.. protocols.Where((protocol, index) => index == 0 || protocols[index - 1] != protocol)];
    }

    private static bool IsSubsequence(List<string> part, List<string> whole) =>
        whole
            .Aggregate(0, (found, item) => found < part.Count && part[found] == item ? found + 1 : found) == part.Count;

    private static string Normal(string target)
    {
        var authority = target.StartsWith('/') ? -1 : target.IndexOf("://");
        var path = authority < 0 ? target
            : target.IndexOfAny(['/', '?'], authority + 3) is >= 0 and var start ? target[start..]
            : "/";
        var pieces = path.Split('%');
        return pieces[0] + string.Concat(pieces.Skip(1).Select(piece =>
            piece.Length < 2 || !char.IsAsciiHexDigit(piece[0]) || !char.IsAsciiHexDigit(piece[1]) ? $"%{piece}"
            : (char)Convert.ToByte(piece[..2], 16) is var letter
                && (char.IsAsciiLetterOrDigit(letter) || "-._~".Contains(letter))
                ? letter + piece[2..]
                : $"%{piece[..2].ToUpperInvariant()}{piece[2..]}"));
    }
}
