using System.Text.RegularExpressions;
using RunTests.Format.Schema;

namespace RunTests.Format.Parsing;

/// <summary>
/// Judges text that no section takes. Most of it is remarks, but it may be a check that its author believes in.
/// </summary>
internal sealed partial class IgnoredText(SectionTable table)
{
    private int _tried;

    /// <summary>What is wrong with a line between sections; null if nothing is.</summary>
    public Diagnostic? Between(string path, string group, SourceLine line)
    {
        var text = line.Text.AsSpan().Trim();
        if (IsRemark(text) || text.EndsWith("-->") || (group.Length == 0 && text.StartsWith("<?")))
        {
            return null;
        }
        const string hint =
            "write tags as <name> on a line of their own, with only spaces before them, and start comments with #";
        if (HoldsACheck(line.Text)
            || (group == "verify" && (text[0] == '<' || text.Contains("</", StringComparison.Ordinal))))
        {
            return new(Severity.Error, path, line.Number, "this is not a valid tag", hint, line.Text);
        }
        var home = HomeOf(path, group, line);
        var advice = home is null
            ? "move it into a section, or start it with #"
            : $"move it into <{home.Name}> in <{home.Group}>";
        var message =
            "text outside any section is "
            + $"{(group == "verify" || home is { IsCheck: true } ? "not checked" : "ignored")}";
        return group == "verify" || home is not null
            ? new(Severity.Warning, path, line.Number, message, advice, line.Text)
            : null;
    }

    /// <summary>
    /// Whether the first tag in a text opens a check or <c>&lt;verify&gt;</c>, with nothing visible before it that
    /// would make it prose.
    /// </summary>
    public bool HoldsACheck(string text) => LeadingTag().Match(text).Groups["name"].Value is var name
        && (name == "verify" || table.Named(name).Any(rule => rule.IsCheck));

    /// <summary>Whether what is left of a tag's line reads as the start of the section's content.</summary>
    public static bool IsContent(string leftover) =>
        leftover.StartsWith('>') && !IsRemark(leftover.AsSpan().TrimStart("> \t"));

    /// <summary>A section of statements that would take this line, though not just any line of as many words.</summary>
    private SectionRule? HomeOf(string path, string group, SourceLine line)
    {
        const int mostTried = 20;
        if (++_tried > mostTried)
        {
            return null;
        }
        var prose = line with { Text = Word().Replace(line.Text, "zz") };
        return table.Rows.FirstOrDefault(rule => rule is { Validate: not null, HoldsData: false }
            && (rule.IsCheck || (rule.Group == group && group != "verify")) && Takes(rule, line)
                && !Takes(rule, prose));

        bool Takes(SectionRule rule, SourceLine content)
        {
            try
            {
                rule.Validate!(new Section(
                    path, rule.Group, new Tag(rule.Name, false, new Dictionary<string, string>()), content, [content]));
                return true;
            }
            catch (TestFormatException)
            {
                return false;
            }
        }
    }

    private static bool IsRemark(ReadOnlySpan<char> text) => text.IsEmpty || text[0] == '#' || text.StartsWith("<!--");

    [GeneratedRegex(@"\S+")]
    private static partial Regex Word();

    [GeneratedRegex(@"\A(?>(?:[^!-~]|>)*)(?></[a-z0-9]+>\s*)*<(?<name>[a-z][a-z0-9-]*)[ >]")]
    private static partial Regex LeadingTag();
}
