using System.IO.Enumeration;
using RunTests.Format;
using RunTests.Servers.Programs;

namespace RunTests.Proxy.Targets;

/// <summary>One known miss of one test. It excuses only a miss that reads the same, so a new fault in that test still fails.</summary>
/// <param name="Seen">The words of the miss, in which <c>*</c> stands for any text.</param>
internal sealed record Deviation(int Test, string Seen, string Reason)
{
    private const string ReasonKey = "reason:";

    public static ILookup<int, Deviation> ReadAll(ProgramProfile profile) => profile.Blocks("deviation").SelectMany(Read).ToLookup(deviation => deviation.Test);

    public bool Excuses(string saw) => FileSystemName.MatchesSimpleExpression(Seen.Replace(@"\", @"\\").Replace("?", @"\?"), saw, ignoreCase: false);

    private static IEnumerable<Deviation> Read(Section block)
    {
        var lines = block.Entries.Where(line => line.Text[0] != '#').ToList();
        if (lines is not [var first, _, ..] || !first.Text.StartsWith(ReasonKey) || first.Text.Length == ReasonKey.Length)
        {
            throw block.Error("a deviation needs a reason and a test", $"write {ReasonKey} TEXT, and under it the test's number and what its failure says was seen");
        }
        var reason = first.Text[ReasonKey.Length..].Trim();
        return lines.Skip(1).Select(line => line.Text.Split(' ', 2, StringSplitOptions.TrimEntries) is [var number, var seen] && int.TryParse(number, out var test)
            ? new Deviation(test, seen, reason)
            : throw block.Error("this is not a test's number and what is seen", "copy the words after \"seen:\" from the failure, as in: 1101 request header Via is absent", line));
    }
}
