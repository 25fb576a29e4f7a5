using System.Text;
using System.Text.RegularExpressions;

namespace RunTests.Proxy.Accounts;

/// <summary>
/// Writes bytes as a short Python expression. Large content becomes filler of the same size and framing.
/// </summary>
/// <param name="names">Texts that a variable stands for.</param>
internal sealed partial class PythonBytes(IReadOnlyList<(string Text, string Name)> names)
{
    private const int LongestContent = 600;
    private const int ShortestRun = 120;
    private const int LongestUnit = 32;

    /// <param name="text">The first bytes, one char each.</param>
    /// <param name="length">How many there were in all.</param>
    public string Of(string text, long length)
    {
        var head = text.StartsWith("HTTP/") || RequestLine().IsMatch(text) ? text.IndexOf("\r\n\r\n") + 4 : 0;
        head = head == 3 ? 0 : head;
        var isOpaque = length > text.Length
            || (length - head > LongestContent && text.Skip(head).Count(letter => letter > '~') > 100);
        var parts = isOpaque ? Exact(text[..head]).Concat(Filler(text[head..], length - head)) : Exact(text);
        return string.Join(" + ", parts.DefaultIfEmpty("b\"\""));
    }

    private static IEnumerable<string> Filler(string start, long length)
    {
        if (ChunkSize().Match(start) is not { Success: true } first)
        {
            return [$"b\"x\" * {length}"];
        }
        var size = Convert.ToInt64(first.Groups[1].Value, 16);
        var framed = first.Length + size + 2;
        const string last = "0\r\n\r\n";
        var rest = (length % framed) - last.Length;
        var tail = Enumerable.Range(5, 8).Select(overhead => rest - overhead)
            .FirstOrDefault(small => small > 0 && $"{small:x}".Length + 4 + small == rest);
        return
        [
            $"({Chunk(size)}) * {length / framed}",
            .. tail > 0 ? [Chunk(tail)] : Array.Empty<string>(),
            .. rest == 0 || tail > 0 ? [Literal(last)] : Array.Empty<string>(),
        ];

        static string Chunk(long size) => $"b\"{size:x}\\r\\n\" + b\"x\" * {size} + b\"\\r\\n\"";
    }

    private static string Literal(string text)
    {
        var literal = new StringBuilder("b\"");
        foreach (var letter in text)
        {
            literal.Append(letter switch
            {
                '\r' => @"\r",
                '\n' => @"\n",
                '"' or '\\' => $@"\{letter}",
                < ' ' or > '~' => $@"\x{(int)letter:x2}",
                _ => $"{letter}",
            });
        }
        return literal.Append('"').ToString();
    }

    /// <summary>
    /// The unit that repeats from here on, and how often; a count of 0 if the run is not worth naming.
    /// </summary>
    private static (int Unit, int Count) RunAt(ReadOnlySpan<char> text)
    {
        for (var unit = 1; unit <= LongestUnit && unit < text.Length; unit++)
        {
            if (text.CommonPrefixLength(text[unit..]) is >= ShortestRun and var same)
            {
                return (unit, (same / unit) + 1);
            }
        }
        return default;
    }

    /// <summary>Content must keep its length, so a variable may stand only in a start line or a field line.</summary>
    private static bool IsInHead(string text, int at) =>
        HeadLine().IsMatch(text.AsSpan(text.LastIndexOf('\n', at) + 1));

    private IEnumerable<string> Exact(string text)
    {
        var start = 0;
        for (var at = 0; at < text.Length;)
        {
            var named = names.FirstOrDefault(name => text.AsSpan(at).StartsWith(name.Text) && IsInHead(text, at));
            var (unit, count) = RunAt(text.AsSpan(at));
            if (named.Name is null && count == 0)
            {
                at++;
                continue;
            }
            if (at > start)
            {
                yield return Literal(text[start..at]);
            }
            yield return named.Name ?? $"{Literal(text.Substring(at, unit))} * {count}";
            start = at += named.Text?.Length ?? (unit * count);
        }
        if (start < text.Length)
        {
            yield return Literal(text[start..]);
        }
    }

    [GeneratedRegex(@"\A[A-Z]+ \S+ HTTP/")]
    private static partial Regex RequestLine();

    [GeneratedRegex(@"\A([-\w]+:|[A-Z]+ )[^\n]*\r\n")]
    private static partial Regex HeadLine();

    [GeneratedRegex(@"\A([0-9a-f]{1,8})\r\n")]
    private static partial Regex ChunkSize();
}
