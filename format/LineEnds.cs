using System.Text;
using System.Text.RegularExpressions;
using RunTests.Format.Dialects;

namespace RunTests.Format;

public enum CrlfMode
{
    None,
    Headers,
    All,
}

/// <summary>Gives lines the ends that a <c>crlf</c> attribute asks for. Feed one instance the lines in order.</summary>
public sealed partial class LineEnds(CrlfMode mode, Dialect dialect)
{
    private bool _afterHeader;

    /// <summary>The mode for a reply or an output, where the meaning of "yes" depends on the dialect.</summary>
    public static CrlfMode ModeOf(string? attribute, Dialect dialect) => attribute switch
    {
        null or "" or "0" => CrlfMode.None,
        "headers" => CrlfMode.Headers,
        _ => dialect.CrlfYesMeansHeaders ? CrlfMode.Headers : CrlfMode.All,
    };

    /// <summary>The mode for what a client sends, where "yes" means all lines in every dialect.</summary>
    public static CrlfMode ModeOf(string? attribute) => ModeOf(attribute, Dialect.Latest);

    /// <summary>
    /// Converts a whole text. Lines that stay as they are cost no allocation, as a large body has millions.
    /// </summary>
    public static string Convert(string text, CrlfMode mode, Dialect dialect)
    {
        var (ends, result, copied) = (new LineEnds(mode, dialect), new StringBuilder(), 0);
        for (var start = 0; mode != CrlfMode.None && text.IndexOf('\n', start) is var feed and >= 0; start = feed + 1)
        {
            var line = text.AsSpan(start..(feed + 1));
            var bare = line[..^1].TrimEnd('\r').Length;
            if (ends.WantsCrlf(line) && line.Length != bare + 2)
            {
                result.Append(text.AsSpan(copied..(start + bare))).Append("\r\n");
                copied = feed + 1;
            }
        }
        return copied == 0 ? text : result.Append(text.AsSpan(copied)).ToString();
    }

    /// <summary>Drops one final line feed, and leaves a carriage return before it.</summary>
    public static string Chomp(string text) => text.EndsWith('\n') ? text[..^1] : text;

    public string Convert(string line) => WantsCrlf(line) ? WithCrlf(line) : line;

    private bool WantsCrlf(ReadOnlySpan<char> line)
    {
        if (mode != CrlfMode.Headers)
        {
            return mode == CrlfMode.All;
        }
        var endsHeaders = _afterHeader && line is "\n";
        _afterHeader = line.Contains(' ')
            && (Header().IsMatch(line) || (dialect.WideHeaderGuess && RarerStartLine().IsMatch(line)));
        return _afterHeader || endsHeaders;
    }

    private static string WithCrlf(string line)
    {
        var feed = line.IndexOf('\n');
        return feed < 0 ? line : string.Concat(line.AsSpan(0, feed).TrimEnd('\r'), "\r\n", line.AsSpan(feed + 1));
    }

    [GeneratedRegex(@"\A(?:(?:HTTP/(?:1\.[01]|2|3) [1-5]|(?!curl: \([0-9]+\) )[A-Za-z0-9_-]+: )[^\r]*\z"
        + @"|(?:GET|POST|PUT|DELETE) [^ \t\r\n]+ HTTP/[0-9])")]
    private static partial Regex Header();

    [GeneratedRegex(@"\A(?:HTTP/(?:1\.[01]|2|3) 9[^\r]*\z|(?:HEAD|CONNECT) [^ \t\r\n]+ HTTP/[0-9]"
        + @"|(?:SETUP|GET_PARAMETER|OPTIONS|ANNOUNCE|DESCRIBE) [^ \t\r\n]+ RTSP/[0-9])")]
    private static partial Regex RarerStartLine();
}
