using System.Buffers;
using System.Text.RegularExpressions;

namespace RunTests.Proxy.Messages;

/// <summary>The grammar of single lines in RFC 9112. Each method returns why its line is malformed, or null.</summary>
internal static partial class HeadSyntax
{
    private static readonly SearchValues<char> s_token = SearchValues.Create(
        "!#$%&'*+-.^_`|~0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz");

    public static string? ReadRequestLine(string line, HttpMessage message)
    {
        message.StartLine = line;
        if (line.Split(' ') is not [var method, var target, var version])
        {
            return "the request line is not three words with one space between them";
        }
        (message.Method, message.Target, message.Version) = (method, target, version);
        return !IsToken(method) ? "the method is not a token"
            : target.Length == 0 || target.Any(letter => letter is < ' ' or '\x7f')
                ? "the target is empty or holds a control character"
            : !Version().IsMatch(version) ? "the version is not valid"
            : null;
    }

    /// <remarks>
    /// The space after a code without a reason may be missing. One test looks at that, so that a
    /// proxy with the habit does not fail them all.
    /// </remarks>
    public static string? ReadStatusLine(string line, HttpMessage message)
    {
        message.StartLine = line;
        if (line.Split(' ', 3) is not [var version, var code, ..] || !Version().IsMatch(version)
            || !StatusCode().IsMatch(code))
        {
            return "the status line is not valid";
        }
        (message.Version, message.Status) = (version, int.Parse(code));
        return null;
    }

    public static string? ReadField(string line, List<Field> fields)
    {
        var colon = line.IndexOf(':');
        var problem = line[0] is ' ' or '\t' ? "a field line starts with white space"
            : colon < 0 ? "a field line has no colon"
            : colon > 0 && line[colon - 1] is ' ' or '\t' ? "a field name has white space before its colon"
            : !IsToken(line.AsSpan(0, colon)) ? "a field name is not a token"
            : line.Contains('\0') ? "a field value holds NUL"
            : null;
        if (problem is null)
        {
            fields.Add(new Field(line[..colon], line[(colon + 1)..].Trim(' ', '\t')));
        }
        return problem;
    }

    /// <param name="size">The largest value stands for any that does not fit.</param>
    public static string? ReadChunkSize(string line, out long size)
    {
        var match = ChunkLine().Match(line);
        var digits = match.Groups[1].Value.TrimStart('0');
        size = digits.Length > 15 ? long.MaxValue : Convert.ToInt64("0" + digits, 16);
        return match.Success ? null : "a chunk size is not valid";
    }

    public static bool IsToken(ReadOnlySpan<char> text) => !text.IsEmpty && !text.ContainsAnyExcept(s_token);

    [GeneratedRegex(@"^HTTP/[0-9]\.[0-9]\z")]
    private static partial Regex Version();

    [GeneratedRegex(@"^[1-9][0-9][0-9]\z")]
    private static partial Regex StatusCode();

    [GeneratedRegex(@"^([0-9A-Fa-f]+)(?:[ \t]*;.*)?\z")]
    private static partial Regex ChunkLine();
}
