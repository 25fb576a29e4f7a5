namespace RunTests.Proxy.Messages;

internal enum FramingKind
{
    Length,
    Chunked,
    UntilClose,
    Invalid,
}

/// <summary>
/// Where the content of a message ends, by RFC 9112 6.3. What a sender must not send is invalid, even if a recipient
/// could repair it.
/// </summary>
internal readonly record struct BodyFraming(FramingKind Kind, long Length = 0, string? Problem = null)
{
    public static BodyFraming OfRequest(HttpMessage request) => request.Header("Host").Count switch
    {
        > 1 => Invalid("it has more than one Host"),
        0 when request.Version != "HTTP/1.0" => Invalid("it has no Host"),
        _ => Declared(request) switch
        {
            null => new(FramingKind.Length),
            { Kind: FramingKind.UntilClose } => Invalid("its last transfer coding is not chunked"),
            { } declared => declared,
        },
    };

    public static BodyFraming OfResponse(HttpMessage response, string method) =>
        method == "HEAD" || response.Status is < 200 or 204 or 304 || (method == "CONNECT" && response.Status < 300)
            ? new(FramingKind.Length)
            : Declared(response) ?? new(FramingKind.UntilClose);

    private static BodyFraming? Declared(HttpMessage message) =>
        (message.Header("Transfer-Encoding"), message.Header("Content-Length")) switch
        {
            ([], []) => null,
            ([], [var length]) => OfLength(length),
            ([], _) => Invalid("it has more than one Content-Length"),
            (_, [_, ..]) => Invalid("it has both Transfer-Encoding and Content-Length"),
            _ when message.Version == "HTTP/1.0" => Invalid("it has Transfer-Encoding in HTTP/1.0"),
            var (codings, _) => OfCodings([.. HttpMessage.Members(codings).Select(coding => coding.ToLowerInvariant())]),
        };

    private static BodyFraming OfLength(string digits) =>
        digits.Length == 0 || !digits.All(char.IsAsciiDigit)
            ? Invalid("its Content-Length is not a number")
            : new(FramingKind.Length, long.TryParse(digits, out var length) ? length : long.MaxValue);

    private static BodyFraming OfCodings(string[] codings) =>
        codings.Count(coding => coding == "chunked") > 1
            ? Invalid("it is chunked more than once")
            : new(codings is [.., "chunked"] ? FramingKind.Chunked : FramingKind.UntilClose);

    private static BodyFraming Invalid(string problem) => new(FramingKind.Invalid, Problem: problem);
}
