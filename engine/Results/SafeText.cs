using System.Globalization;
using System.Text;
using System.Text.Unicode;
using RunTests.Format;

namespace RunTests.Engine.Results;

/// <summary>Makes text that may hold any bytes of a test fit to show in a terminal, XML or HTML.</summary>
internal static class SafeText
{
    /// <summary>
    /// Keeps tabs and line feeds, lets UTF-8 read as its author meant, and spells out all that is not printable.
    /// </summary>
    public static string Of(string text) =>
        text.AsSpan().ContainsAnyExceptInRange(' ', '~') ? string.Join('\n', text.Split('\n').Select(OfLine)) : text;

    /// <summary>The lines of a text, without their line feeds.</summary>
    public static string[] Lines(string text) => text.Length == 0
        ? []
        : (text.EndsWith('\n') ? text[..^1] : text).Split('\n');

    private static string OfLine(string line)
    {
        var isUtf8 = !line.AsSpan().ContainsAnyExceptInRange('\0', '\u00ff') && Utf8.IsValid(Latin1.Bytes(line));
        var safe = new StringBuilder(line.Length);
        foreach (var rune in (isUtf8 ? Latin1.ToSystem(line) : line).EnumerateRunes())
        {
            safe.Append(rune.Value switch
            {
                '\r' => "[CR]",
                _ when rune.Value == '\t' || IsPrintable(rune) => rune.ToString(),
                <= byte.MaxValue => $"%{rune.Value:x2}",
                _ => $"[U+{rune.Value:X4}]",
            });
        }
        return safe.ToString();
    }

    private static bool IsPrintable(Rune rune) =>
        Rune.GetUnicodeCategory(rune) is not (UnicodeCategory.Control or UnicodeCategory.Format
        or UnicodeCategory.LineSeparator or UnicodeCategory.ParagraphSeparator or UnicodeCategory.OtherNotAssigned);
}
