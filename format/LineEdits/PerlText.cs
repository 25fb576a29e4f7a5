using System.Text.RegularExpressions;

namespace RunTests.Format.LineEdits;

/// <summary>A cursor over a Perl pattern or string, which knows the escapes that the two share.</summary>
internal sealed partial class PerlText(string text)
{
    private int _position;

    public bool AtEnd => _position >= text.Length;

    /// <summary>The next character, or NUL at the end.</summary>
    public char Peek => AtEnd ? '\0' : text[_position];

    public char Next() => AtEnd
        ? throw new LineEditException($"'{text}' ends in the middle of an escape")
        : text[_position++];

    public bool IsAt(string expected) => text.AsSpan(_position).StartsWith(expected, StringComparison.Ordinal);

    public bool Take(string expected)
    {
        var found = IsAt(expected);
        _position += found ? expected.Length : 0;
        return found;
    }

    /// <summary>Consumes a match of a regular expression that starts with <c>\G</c>.</summary>
    public Match? Take(Regex anchored)
    {
        var match = anchored.Match(text, _position);
        _position += match.Length;
        return match.Success ? match : null;
    }

    /// <summary>Reads what follows a backslash in a double-quoted string.</summary>
    public char ReadStringEscape() => Take("b") ? '\b' : ReadByteEscape();

    /// <summary>Reads what follows a backslash, where it stands for one byte.</summary>
    public char ReadByteEscape()
    {
        if (Take(NumericEscape()) is { } number)
        {
            var (hex, octal) = (number.Groups["hex"], number.Groups["octal"]);
            var value = hex.Success ? Convert.ToInt32("0" + hex.Value, 16) : Convert.ToInt32(octal.Value, 8);
            return value <= byte.MaxValue ? (char)value : throw new NeedsPerlException();
        }

        return Next() switch
        {
            't' => '\t',
            'n' => '\n',
            'r' => '\r',
            'f' => '\f',
            'e' => '\e',
            'a' => '\a',
            'c' when char.IsAsciiLetter(Peek) => (char)(Next() & 0x1f),
            var other when char.IsAsciiLetterOrDigit(other) => throw new NeedsPerlException(),
            var punctuation => punctuation,
        };
    }

    [GeneratedRegex(@"\G(?:x\{(?<hex>[0-9a-fA-F]{1,6})\}|x(?!\{)(?<hex>[0-9a-fA-F]{0,2})"
        + @"|o\{(?<octal>[0-7]{1,6})\}|(?<octal>[0-7]{1,3}))")]
    private static partial Regex NumericEscape();
}
