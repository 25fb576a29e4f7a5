using System.Text.RegularExpressions;

namespace RunTests.Format.Preprocessing;

/// <summary>A line that holds <c>%if</c>, <c>%else</c> or <c>%endif</c>.</summary>
/// <param name="Condition">What follows <c>%if</c>, without its <c>!</c>.</param>
/// <param name="Rest">What is left of the line, which has no effect.</param>
internal sealed partial record Directive(string Word, bool Negated, string Condition, string Rest)
{
    /// <summary>Null for any other line.</summary>
    public static Directive? Read(string line) =>
        line.AsSpan().TrimStart(" \t") is ['%', 'i' or 'e', ..] && Form().Match(line) is { Success: true } found
            ? new(
                found.Groups["word"].Value, found.Groups["not"].Success, found.Groups["name"].Value,
                line[found.Length..].Trim())
            : null;

    [GeneratedRegex(@"\A[ \t]*%(?:(?<word>if)(?=\s|\z)[ \t]*(?<not>![ \t]*)?(?<name>\S*)|(?<word>else|endif)\b)")]
    private static partial Regex Form();
}
