using System.IO.Enumeration;
using RunTests.Format;
using RunTests.Servers.Programs;

namespace RunTests.Proxy.Judging;

/// <summary>
/// One known miss of one test. It excuses only a miss that reads the same, so a new fault in that test still fails.
/// </summary>
/// <param name="Seen">The words of the miss, in which <c>*</c> stands for any text.</param>
internal sealed record Deviation(int Test, string Seen, string Reason)
{
    private const string ReasonKey = "reason:";
    private const string VersionsKey = "versions:";

    /// <summary>The one instance of the test that it is about; empty for all.</summary>
    public string Variant { get; init; } = "";

    /// <summary>The condition on the proxy's version; null for any.</summary>
    public string? Versions { get; init; }

    /// <summary>Its reason says that a race decides whether it shows, so a run without it is no news.</summary>
    public bool IsOccasional => Reason.StartsWith("it sometimes ");

    public static ILookup<int, Deviation> ReadAll(ProgramProfile profile) =>
        profile.Blocks("deviation").SelectMany(Read).ToLookup(deviation => deviation.Test);

    public bool AppliesTo(string variant, string version) =>
        (Variant.Length == 0 || Variant == variant)
            && (Versions is null || ProgramVersion.Satisfies(version, Versions));

    public bool Excuses(string saw) =>
        FileSystemName.MatchesSimpleExpression(Seen.Replace(@"\", @"\\").Replace("?", @"\?"), saw, ignoreCase: false);

    private static List<Deviation> Read(Section block)
    {
        var lines = block.Entries.Where(line => line.Text[0] != '#').ToList();
        var versions = lines is [_, var second, ..] && second.Text.StartsWith(VersionsKey)
            ? ReadVersions(block, second)
            : null;
        var misses = lines.Skip(versions is null ? 1 : 2).ToList();
        if (misses.Count == 0 || !lines[0].Text.StartsWith(ReasonKey) || lines[0].Text.Length == ReasonKey.Length)
        {
            throw block.Error(
                "a deviation needs a reason and a test",
                $"write {ReasonKey} TEXT, and under it the test's number and what its failure says was seen");
        }
        var reason = lines[0].Text[ReasonKey.Length..].Trim();
        return [.. misses.Select(line => ReadMiss(block, line, reason) with { Versions = versions })];
    }

    private static Deviation ReadMiss(Section block, SourceLine line, string reason) =>
        line.Text.Split(' ', 2, StringSplitOptions.TrimEntries) is [var id, var seen]
        && id.Split(':', 2) is [var number, .. var variant] && int.TryParse(number, out var test)
            ? new Deviation(test, seen, reason) { Variant = variant.FirstOrDefault("") }
            : throw block.Error(
                "this is not a test's number and what is seen",
                "copy the words after \"seen:\" from the failure, as in: 1101 request header Via is absent",
                line);

    private static string ReadVersions(Section block, SourceLine line)
    {
        var condition = line.Text[VersionsKey.Length..].Trim();
        try
        {
            ProgramVersion.Satisfies("0", condition);
            return condition;
        }
        catch (FormatException error)
        {
            throw block.Error("this condition is malformed", error.Message, line);
        }
    }
}
