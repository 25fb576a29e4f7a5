using System.Text.RegularExpressions;
using RunTests.Servers.Hosting;

namespace RunTests.Servers.Programs;

/// <summary>The version of an installed program, and conditions on it.</summary>
public static partial class ProgramVersion
{
    /// <summary>What the profile's <c>version:</c> line finds, asked once a run. Empty if it is unknown.</summary>
    public static Task<string> OfAsync(ProgramProfile profile, RunContext run) =>
        profile.Entry("version") is { } entry && ProgramLocator.Find(profile, run) is var program
        && (program is not null || profile.Entry("program") is null)
            ? run.SharedAsync(
                $"version of {program} by {entry.Value}", () => Installation.AskAsync(profile, run, entry))
            : Task.FromResult("");

    /// <summary>
    /// Whether a version meets every comparison of a condition such as <c>&gt;= 2.6 &lt; 3</c>. Only as many parts
    /// count as the condition gives, so 2.6.12 is <c>= 2.6</c>. An unknown version meets no condition.
    /// </summary>
    /// <exception cref="FormatException">The condition is malformed.</exception>
    public static bool Satisfies(string version, string condition)
    {
        if (Condition().Match(condition) is not { Success: true } match)
        {
            throw new FormatException($"'{condition}' is no condition on a version; write one such as >= 2.6 < 3");
        }
        return Number().Match(version) is { Success: true } number && match.Groups["sign"].Captures
            .Zip(match.Groups["bound"].Captures, (sign, bound) => Holds(sign.Value, Compare(number.Value, bound.Value)))
            .All(holds => holds);
    }

    private static bool Holds(string sign, int order) =>
        sign == "!=" ? order != 0 : sign.Contains(order < 0 ? '<' : order > 0 ? '>' : '=');

    private static int Compare(string version, string bound)
    {
        var parts = version.Split('.');
        return bound.Split('.')
            .Select((part, index) => int.Parse(parts.ElementAtOrDefault(index) ?? "0").CompareTo(int.Parse(part)))
            .FirstOrDefault(order => order != 0);
    }

    [GeneratedRegex(@"[0-9]{1,9}(\.[0-9]{1,9})*")]
    private static partial Regex Number();

    [GeneratedRegex(@"^(\s*(?<sign>[<>=]=?|!=)\s*(?<bound>[0-9]{1,9}(\.[0-9]{1,9})*))+\s*$")]
    private static partial Regex Condition();
}
