using RunTests.Format.Schema;

namespace RunTests.Format.Parsing;

/// <summary>Says what is wrong with a section that its group does not have.</summary>
internal static class SectionPlacement
{
    /// <param name="holdsChecks">
    /// There are checks inside it, so it stands for <c>&lt;verify&gt;</c> whatever its name.
    /// </param>
    public static Diagnostic Explain(
        SectionTable table, string path, string group, string name, SourceLine line, bool holdsChecks)
    {
        var here = group.Length > 0 ? $"in <{group}>" : "outside the groups";
        var homes = table.Named(name).Select(rule => $"<{rule.Group}>").ToList();
        if (homes.Count > 0)
        {
            return new(
                Severity.Warning, path, line.Number, $"<{name}> is ignored {here}",
                $"move it into {string.Join(" or ", homes)}", line.Text);
        }
        var candidates = group.Length > 0
            ? table.Rows.Where(rule => rule.Group == group).Select(rule => rule.Name)
            : SectionTable.Groups;
        var nearest = holdsChecks ? "verify" : Spelling.Nearest(name, candidates.Append("verify"));
        var hint = nearest is null ? $"known {here}: {string.Join(", ", candidates)}" : $"did you mean <{nearest}>?";

        // Going on without a check would pass a test that was never checked.
        var losesCheck = group == "verify" || nearest == "verify";
        return new(
            losesCheck ? Severity.Error : Severity.Warning, path, line.Number, $"unknown section <{name}> {here}", hint,
            line.Text);
    }
}
