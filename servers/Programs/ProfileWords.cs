using System.Text.RegularExpressions;

namespace RunTests.Servers.Programs;

/// <summary>
/// Splits the lines of a profile into words. There is no shell: quotes group, and nothing else is special.
/// </summary>
internal static partial class ProfileWords
{
    public static string[] Split(string text) =>
        [.. Word().Matches(text).Select(word => Quoted().Replace(word.Value, quoted => quoted.Value[1..^1]))];

    /// <summary>Trims ASCII space only, since other bytes may be part of a character.</summary>
    public static string Trim(string text) => text.Trim(' ', '\t', '\r', '\n');

    public static bool IsBlankOrComment(string line) => Trim(line) is [] or ['#', ..];

    [GeneratedRegex("""(?:"[^"]*"|'[^']*'|[^ \t\r\n])+""")]
    private static partial Regex Word();

    [GeneratedRegex("\"[^\"]*\"|'[^']*'")]
    private static partial Regex Quoted();
}
