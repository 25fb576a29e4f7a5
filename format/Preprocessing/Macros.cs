using System.Security.Cryptography;
using System.Text;
using System.Text.RegularExpressions;
using Sprache;

namespace RunTests.Format.Preprocessing;

/// <summary>A macro cannot be expanded. The preprocessor adds the place.</summary>
internal sealed class MacroException(string message, string hint) : Exception(message)
{
    public string Hint { get; } = hint;
}

/// <summary>Expands the character macros and those of the form <c>%name[..]</c> in one line.</summary>
internal sealed partial class Macros(Func<string, string> readFile, TimeProvider clock, Bulks bulks)
{
    private static readonly (string Macro, string Text)[] s_characters =
        [
            ("%SP", " "), ("%TAB", "\t"), ("%CR", "\r"), ("%LT", "<"), ("%GT", ">"), ("%AMP", "&"), ("%spc%", " "),
            ("%tab%", "\t"),
        ];

    // In the order of expansion: a macro may hold those that come before it.
    private static readonly (string Open, string Close, Func<Macros, string, string> Expand)[] s_bracketed =
    [
        ("%b64[", "]b64%", (_, body) => Convert.ToBase64String(Latin1.Bytes(Unescape(body)))),
        ("%hex[", "]hex%", (_, body) => Unescape(body)),
        ("%repeat[", "]%", (macros, body) => macros.Repeat(body)),
        ("%days[", "]", (macros, body) => macros.Days(body)),
        ("%sha256b64file[", "]sha256b64file%", (macros, body) =>
            Convert.ToBase64String(SHA256.HashData(Latin1.Bytes(macros.Read(body))))),
        ("%strippemfile[", "]strippemfile%", (macros, body) => PemBlocks(macros.Read(body))),
    ];

    private static readonly Parser<string> s_repeatCount =
        Parse.Number.Then(count => Parse.String(" x ").Return(count));

    public string Expand(string line)
    {
        foreach (var (macro, text) in s_characters)
        {
            line = line.Replace(macro, text, StringComparison.Ordinal);
        }
        var written = line;
        foreach (var (open, close, expand) in line.Contains('[') ? s_bracketed : [])
        {
            line = ExpandAll(line, written, open, close, expand);
        }
        return line;
    }

    private string ExpandAll(
        string line, string written, string open, string close, Func<Macros, string, string> expand)
    {
        List<string>? pieces = null;
        var done = 0;
        long size = line.Length;
        while (Find(line, open, done) is var start and >= 0)
        {
            var end = Find(line, close, start + open.Length);
            if (end < 0)
            {
                // In ]%hex[ the inner macro takes the percent sign. curl's runner then leaves the outer one as text,
                // and suites pass that way.
                if (written.LastIndexOf(close, StringComparison.OrdinalIgnoreCase) > written.LastIndexOf(
                    open, StringComparison.OrdinalIgnoreCase))
                {
                    break;
                }
                throw new MacroException($"{open} is never closed", $"end it with {close} on the same line");
            }
            var expansion = expand(this, line[(start + open.Length)..end]);
            RequireWithinLimit(size += bulks.Length(expansion));
            (pieces ??= []).AddRange(line[done..start], expansion);
            done = end + close.Length;
        }
        return pieces is null ? line : string.Concat([.. pieces, line[done..]]);
    }

    public static void RequireWithinLimit(double size)
    {
        if (size > Limits.Expansion)
        {
            throw new MacroException(
                $"the test grows past the expansion limit of {Limits.Describe(Limits.Expansion)}",
                "repeat or include less");
        }
    }

    /// <summary>
    /// Finds a mark in any case. Each starts with a sign, which is far quicker to look for in a long line.
    /// </summary>
    private static int Find(string line, string mark, int from)
    {
        var at = line.IndexOf(mark[0], from);
        while (at >= 0 && !line.AsSpan(at).StartsWith(mark, StringComparison.OrdinalIgnoreCase))
        {
            at = line.IndexOf(mark[0], at + 1);
        }
        return at;
    }

    private string Repeat(string body)
    {
        var head = s_repeatCount.TryParse(body);
        if (!head.WasSuccessful || !double.TryParse(head.Value, out var count))
        {
            throw new MacroException("%repeat has no count", "write %repeat[NUMBER x TEXT]%");
        }
        var unit = Unescape(body[head.Remainder.Position..]);
        RequireWithinLimit(count * unit.Length);
        if (count * unit.Length < Bulks.Least || unit.Length > Bulks.PieceSize || bulks.AreIn(unit))
        {
            RequireWithinLimit(count * bulks.Length(unit));
            return unit.Length == 0 || count == 0 ? "" : Times(unit, (int)count);
        }

        // Both ends stay text, so that the lines which the body shares with other text are treated as usual.
        const int atEachEnd = 3;
        var perPiece = Math.Max(Bulks.PieceSize / unit.Length, atEachEnd);
        var (pieces, rest) = Math.DivRem((int)count - (2 * atEachEnd), perPiece);
        ReadOnlyMemory<byte> piece = Latin1.Bytes(Times(unit, perPiece));
        return Times(unit, atEachEnd) + bulks.Add(Enumerable.Repeat(piece, pieces)) + Times(unit, atEachEnd + rest);
    }

    private static string Times(string unit, int count) =>
        string.Create(count * unit.Length, unit, static (target, unit) =>
    {
        unit.CopyTo(target);
        for (var filled = unit.Length; filled < target.Length; filled *= 2)
        {
            target[..Math.Min(filled, target.Length - filled)].CopyTo(target[filled..]);
        }
    });

    /// <summary>curl rounds a capped expiry to the minute, and may do so a little later than we do.</summary>
    private string Days(string body)
    {
        if (!int.TryParse(body, out var days))
        {
            throw new MacroException("%days needs a whole number", "write %days[400]");
        }
        var minute = (clock.GetUtcNow().ToUnixTimeSeconds() + (days * 86400L) + 30) / 60 * 60;
        return $"%alternatives[{minute},{minute + 60}]";
    }

    private string Read(string name) => readFile(Unescape(name));

    private static string PemBlocks(string text) =>
        string.Join('\n', PemBlock().Matches(text.Replace("\r\n", "\n"))
            .Where(block => block.Groups["end"].Success).Select(block => block.Value));

    private static string Unescape(string text)
    {
        var result = new StringBuilder(text.Length);
        for (var i = 0; i < text.Length; i++)
        {
            var escaped = text[i] == '%' && i + 2 < text.Length && char.IsAsciiHexDigit(text[i + 1])
                && char.IsAsciiHexDigit(text[i + 2]);
            result.Append(
                escaped
                    ? (char)byte.Parse(text.AsSpan(i + 1, 2), System.Globalization.NumberStyles.HexNumber)
                    : text[i]);
            i += escaped ? 2 : 0;
        }
        return result.ToString();
    }

    // A block without an end matches too, so that the rest of the file is not searched again for each such start.
    [GeneratedRegex(@"-----BEGIN .*?(?:(?<end>-----END [^-]*-----)|\z)", RegexOptions.Singleline)]
    private static partial Regex PemBlock();
}
