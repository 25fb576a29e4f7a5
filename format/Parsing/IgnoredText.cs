using System.Text.RegularExpressions;
using RunTests.Format.Schema;

namespace RunTests.Format.Parsing;

/// <summary>Judges text that no section takes. Most of it is remarks, but it may be a check that its author believes in.</summary>
internal sealed partial class IgnoredText(SectionTable table)
{
    /// <summary>What is wrong with a line between sections; null if nothing is.</summary>
    public Diagnostic? Between(string path, string group, SourceLine line)
    {
        var text = line.Text.AsSpan().Trim();
        if (IsRemark(text) || text.EndsWith("-->"))
        {
            return null;
        }
        const string hint = "write tags as <name> on a line of their own, with only spaces before them, and start comments with #";
        return HoldsACheck(line.Text) || (group == "verify" && (text[0] == '<' || text.Contains("</", StringComparison.Ordinal)))
            ? new(Severity.Error, path, line.Number, "this is not a valid tag", hint, line.Text)
            : group == "verify" ? new(Severity.Lint, path, line.Number, "text outside any section is not checked", hint, line.Text)
            : null;
    }

    /// <summary>Whether the first tag in a text opens a check or <c>&lt;verify&gt;</c>, with nothing visible before it that would make it prose.</summary>
    public bool HoldsACheck(string text) => LeadingTag().Match(text).Groups["name"].Value is var name
        && (name == "verify" || table.Named(name).Any(rule => rule.IsCheck));

    /// <summary>Whether what is left of a tag's line reads as the start of the section's content.</summary>
    public static bool IsContent(string leftover) => leftover.StartsWith('>') && !IsRemark(leftover.AsSpan().TrimStart("> \t"));

    private static bool IsRemark(ReadOnlySpan<char> text) => text.IsEmpty || text[0] == '#' || text.StartsWith("<!--");

    [GeneratedRegex(@"\A(?>(?:[^!-~]|>)*)(?></[a-z0-9]+>\s*)*<(?<name>[a-z][a-z0-9-]*)[ >]")]
    private static partial Regex LeadingTag();
}
