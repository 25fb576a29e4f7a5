using RunTests.Proxy.Messages;

namespace RunTests.Proxy.Http2.Translation;

/// <summary>
/// What RFC 9113 8.2 and 8.3 ask of a field section. Each method returns why it is malformed, or null.
/// </summary>
internal static class FieldRules
{
    private static readonly string[] s_ofConnection =
        ["connection", "keep-alive", "proxy-connection", "transfer-encoding", "upgrade"];

    private static readonly string[] s_ofRequest = [":method", ":scheme", ":authority", ":path", ":protocol"];

    /// <param name="field">With its name in lower case.</param>
    public static bool IsOfConnection(Field field) => s_ofConnection.Contains(field.Name)
        || (field.Name == "te" && !field.Value.Equals("trailers", StringComparison.OrdinalIgnoreCase));

    public static string? CheckRequest(List<Field> fields, HttpMessage request)
    {
        var (scheme, authority, path) = (Value(":scheme"), Value(":authority"), Value(":path"));
        var isConnect = request.Method == "CONNECT";
        return Check(fields, s_ofRequest) ?? request switch
        {
            _ when !HeadSyntax.IsToken(request.Method) => ":method is missing, or is not a token",
            _ when !isConnect && Value(":protocol") is not null => "it has :protocol, and is no CONNECT",
            _ when isConnect && Value(":protocol") is null => (scheme, path, authority) is (null, null, not null)
                ? null
                : "a CONNECT must have :authority, and neither :scheme nor :path",
            _ when !Uri.CheckSchemeName(scheme) => ":scheme is missing, or is not a scheme",
            _ when path is not ['/', ..] && (path, request.Method) is not ("*", "OPTIONS") =>
                ":path is missing, or is not a path",
            _ when path.Any(letter => letter is <= ' ' or '\x7f') => ":path holds a space or a control character",
            _ when authority?.IndexOfAny(['@', '/', ' ']) >= 0 => ":authority is more than a host and a port",
            _ when request.Header("host") is not [_] => "it must have :authority, or one host",
            _ when authority?.Equals(request.Header("host")[0], StringComparison.OrdinalIgnoreCase) == false =>
                "its host differs from :authority",
            _ => null,
        };

        string? Value(string name) => request.Header(name).FirstOrDefault();
    }

    public static string? CheckResponse(List<Field> fields, HttpMessage response) =>
        Check(fields, [":status"]) ?? response.Status switch
        {
            0 => ":status is missing, or is not three digits",
            101 => "HTTP/2 has no status 101",
            _ => null,
        };

    public static string? CheckTrailers(List<Field> fields) => Check(fields, []);

    private static string? Check(List<Field> fields, string[] allowed)
    {
        var pseudo = fields.TakeWhile(field => field.Name.StartsWith(':')).Select(field => field.Name).ToList();
        return !pseudo.TrueForAll(allowed.Contains) ? "it has a pseudo-field that does not belong there"
            : pseudo.Distinct().Count() < pseudo.Count ? "it has a pseudo-field twice"
            : fields.Skip(pseudo.Count).Select(CheckName).Concat(fields.Select(CheckValue))
                .FirstOrDefault(problem => problem is not null);
    }

    private static string? CheckName(Field field) => field.Name switch
    {
        [':', ..] => "a pseudo-field follows an ordinary field",
        var name when name.Any(char.IsAsciiLetterUpper) => "a field name has upper case",
        var name when !HeadSyntax.IsToken(name) => "a field name is not a token",
        var name => IsOfConnection(field) ? $"it has the connection-specific field {name}" : null,
    };

    private static string? CheckValue(Field field) => field.Value switch
    {
        [' ' or '\t', ..] or [.., ' ' or '\t'] => "a field value starts or ends with white space",
        var value => value.AsSpan().ContainsAny('\0', '\r', '\n') ? "a field value holds NUL, CR or LF" : null,
    };
}
