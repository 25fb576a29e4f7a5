using System.Text.RegularExpressions;

namespace RunTests.Format.LineEdits;

/// <summary>
/// Compiles a Perl pattern to a <see cref="Regex"/> that matches Latin-1 strings as Perl matches bytes.
/// </summary>
public static partial class PerlPattern
{
    /// <summary>
    /// Returns null for a pattern that only perl can match. Matching is bounded by <see cref="Limits.PatternTime"/>.
    /// </summary>
    /// <exception cref="LineEditException">The pattern is invalid.</exception>
    public static Regex? Compile(string pattern) => Compile(pattern, PatternModifiers.None);

    internal static Regex? Compile(string pattern, PatternModifiers modifiers)
    {
        try
        {
            var translated = new PatternTranslator(ExpandQuoting(pattern), modifiers).Translate();
            return new Regex(translated, RegexOptions.CultureInvariant, Limits.PatternTime);
        }
        catch (Exception beyondUs) when (beyondUs is NeedsPerlException or RegexParseException)
        {
            return null;
        }
        catch (LineEditException invalid)
        {
            throw new LineEditException($"the pattern /{pattern}/ is invalid: {invalid.Message}");
        }
    }

    /// <summary>Replaces <c>\Q...\E</c> by its escaped text, as Perl does before it compiles a pattern.</summary>
    private static string ExpandQuoting(string pattern) =>
        EscapeOrQuotedRun().Replace(pattern, match => match.Value switch
    {
        ['\\', 'Q', .. var nested] when nested.Contains(@"\Q") => throw new NeedsPerlException(),
        ['\\', 'Q', ..] =>
            string.Concat(match.Groups["text"].Value.Select(c => char.IsAsciiLetterOrDigit(c) ? $"{c}" : $"\\{c}")),
        @"\E" => "",
        var other => other,
    });

    [GeneratedRegex(@"\\Q(?<text>(?>[^\\]+|\\[^E])*)(?:\\E)?|\\.", RegexOptions.Singleline)]
    private static partial Regex EscapeOrQuotedRun();
}
