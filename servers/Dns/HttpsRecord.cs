using RunTests.Format;
using static RunTests.Servers.Dns.DnsQuery;

namespace RunTests.Servers.Dns;

/// <summary>Encodes an HTTPS record (RFC 9460) from its text, such as <c>1 . alpn=h2,h3 no-default-alpn</c>.</summary>
internal static class HttpsRecord
{
    /// <summary>Null if the text is not such a record.</summary>
    public static byte[]? Encode(string text)
    {
        if (text.Split(' ', StringSplitOptions.RemoveEmptyEntries) is not [var first, var target, .. var parameters]
            || !ushort.TryParse(first, out var priority))
        {
            return null;
        }
        var labels = target == "." ? [] : Counted(target.TrimEnd('.').Split('.'), LongestLabel);
        byte[]?[] fields = [Word(priority), labels, [0], .. parameters.Select(Parameter)];
        return fields.Contains(null) ? null : [.. fields.SelectMany(field => field!)];
    }

    private static byte[]? Parameter(string text) => text.Split('=', 2) switch
    {
        ["alpn", var names] when Counted(names.Split(','), byte.MaxValue) is { } value =>
            [.. Word(1), .. Word(value.Length), .. value],
        ["no-default-alpn"] => [.. Word(2), .. Word(0)],
        _ => null,
    };

    private static byte[]? Counted(string[] items, int longest) =>
        items.All(item => item.Length > 0 && item.Length <= longest)
            ? Latin1.Bytes(string.Concat(items.Select(item => (char)item.Length + item)))
            : null;
}
