using System.Collections.ObjectModel;
using Sprache;

namespace RunTests.Format;

/// <summary>An opening or closing tag at the start of a line.</summary>
/// <param name="Leftover">What follows the attributes, when that is not just the closing bracket.</param>
public sealed record Tag(string Name, bool Closes, IReadOnlyDictionary<string, string> Attributes, string Leftover = "")
{
    private static readonly Parser<KeyValuePair<string, string>> s_attribute =
        from name in Parse.Char(IsNameCharacter, "attribute name").AtLeastOnce().Text().Token()
        from sign in Parse.Char('=').Token()
        from value in Quoted('"').Or(Quoted('\'')).Or(Parse.CharExcept("> ").AtLeastOnce().Text())
        select KeyValuePair.Create(name, value);

    // A whole word at a time, or a long one would be read again from each of its letters.
    private static readonly Parser<string> s_stray =
        Parse.Char(IsNameCharacter, "word").AtLeastOnce().Or(Parse.WhiteSpace.AtLeastOnce())
            .Or(Parse.AnyChar.Once()).Text();

    // Text that is no attribute is stepped over, so that one slip does not hide the attributes after it.
    private static readonly Parser<IEnumerable<KeyValuePair<string, string>>> s_attributes =
        s_attribute.Or(s_stray.Select(stray => KeyValuePair.Create("", stray))).Many();

    /// <summary>Reads the tag that a line starts with, or returns null for any other line.</summary>
    public static Tag? Read(string line)
    {
        var name = NameIn(line, out var closes, out var rest);
        if (name.IsEmpty)
        {
            return null;
        }
        rest = rest.TrimEnd();
        if (rest is ">")
        {
            return new Tag(name.ToString(), closes, ReadOnlyDictionary<string, string>.Empty);
        }
        var attributes = new Dictionary<string, string>();
        if (ReadPlainly(rest, attributes))
        {
            return new Tag(name.ToString(), closes, attributes);
        }
        var leftover = new List<string>();
        const int longestTag = 8192;
        foreach (var (key, value) in s_attributes.Parse(rest[..Math.Min(rest.Length, longestTag)].ToString()))
        {
            if (key.Length == 0)
            {
                leftover.Add(value);
            }
            else
            {
                attributes[key] = value;
            }
        }
        var stray = string.Concat(leftover).Trim();
        return new Tag(
            name.ToString(), closes, attributes, stray == ">" ? "" : stray.Length == 0 ? "(no closing >)" : stray);
    }

    /// <summary>The name of the tag that a line starts with; empty if there is none. Allocates nothing.</summary>
    public static ReadOnlySpan<char> NameIn(string line, out bool closes, out ReadOnlySpan<char> rest)
    {
        var text = line.AsSpan().TrimStart(" \t");
        closes = text.StartsWith("</");
        rest = default;
        if (!text.StartsWith('<'))
        {
            return default;
        }
        text = text[(closes ? 2 : 1)..];
        var length = 0;
        while (length < text.Length && IsNameCharacter(text[length]))
        {
            length++;
        }
        rest = text[length..];
        var ended = rest.IsEmpty || rest[0] is '>' or ' ' or '\t' or '\r' or '\n' or '/';
        return ended && length > 0 && char.IsAsciiLetter(text[0]) ? text[..length] : default;
    }

    /// <summary>
    /// Nearly every tag is <c>name="value"</c> with single spaces between, and is read without the far slower grammar.
    /// </summary>
    private static bool ReadPlainly(ReadOnlySpan<char> rest, Dictionary<string, string> attributes)
    {
        while (rest is [' ', ..] && rest.IndexOf("=\"") is var sign and > 1
            && !rest[1..sign].ContainsAnyExceptInRange('a', 'z')
            && rest[(sign + 2)..].IndexOf('"') is var length and >= 0)
        {
            attributes[rest[1..sign].ToString()] = rest.Slice(sign + 2, length).ToString();
            rest = rest[(sign + 3 + length)..];
        }
        return rest is ">";
    }

    private static bool IsNameCharacter(char c) => char.IsAsciiLetterOrDigit(c) || c is '-' or '_';

    private static Parser<string> Quoted(char quote) =>
        Parse.CharExcept(quote).Many().Text().Contained(Parse.Char(quote), Parse.Char(quote));
}
