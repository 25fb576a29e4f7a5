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

    public static string Convert(string text, CrlfMode mode, Dialect dialect) =>
        mode == CrlfMode.None ? text : string.Concat(Latin1.Lines(text).Select(new LineEnds(mode, dialect).Convert));

    /// <summary>Drops one final line feed, and leaves a carriage return before it.</summary>
    public static string Chomp(string text) => text.EndsWith('\n') ? text[..^1] : text;

    public string Convert(string line)
    {
        if (mode != CrlfMode.Headers)
        {
            return mode == CrlfMode.All ? WithCrlf(line) : line;
        }
        var endsHeaders = _afterHeader && line == "\n";
        _afterHeader = Header().IsMatch(line) || (dialect.WideHeaderGuess && RarerStartLine().IsMatch(line));
        return _afterHeader || endsHeaders ? WithCrlf(line) : line;
    }

    private static string WithCrlf(string line)
    {
        var feed = line.IndexOf('\n');
        return feed < 0 ? line : string.Concat(line.AsSpan(0, feed).TrimEnd('\r'), "\r\n", line.AsSpan(feed + 1));
    }

    [GeneratedRegex(@"\A(?:(?:HTTP/(?:1\.[01]|2|3) [1-5]|(?!curl: \([0-9]+\) )[A-Za-z0-9_-]+: )[^\r]*\z|(?:GET|POST|PUT|DELETE) [^ \t\r\n]+ HTTP/[0-9])")]
    private static partial Regex Header();

    [GeneratedRegex(@"\A(?:HTTP/(?:1\.[01]|2|3) 9[^\r]*\z|(?:HEAD|CONNECT) [^ \t\r\n]+ HTTP/[0-9]|(?:SETUP|GET_PARAMETER|OPTIONS|ANNOUNCE|DESCRIBE) [^ \t\r\n]+ RTSP/[0-9])")]
    private static partial Regex RarerStartLine();
}
