using System.Text.RegularExpressions;
using Spectre.Console;
using Spectre.Console.Rendering;

namespace RunTests.Runner.Reporting.Terminal;

/// <summary>Colours the plain console's lines by how they begin, so that the two forms cannot drift apart.</summary>
internal static partial class LineColours
{
    public static Style Good => new(Color.Green);

    public static Style Bad => new(Color.Red);

    public static Style Faint => new(decoration: Decoration.Dim);

    public static Segment[] Paint(string line)
    {
        if (PassedLine().Match(line) is { Success: true } passed)
        {
            return
            [
                new(line[..passed.Index]),
                new(passed.Value, Good),
                new(line[(passed.Index + passed.Length)..], Faint),
            ];
        }
        var style = line switch
        {
            _ when FailedLine().IsMatch(line) => new Style(Color.Red, decoration: Decoration.Bold),
            _ when CautionLine().IsMatch(line) => new Style(Color.Olive),
            _ when line.StartsWith("BASELINE: better") || line.StartsWith("BASELINE: nothing") => Good,
            ['-', ..] => Bad,
            ['+', ..] => Good,
            ['@', '@', ..] => new Style(Color.Teal),
            ['*', ..] => Faint,
            _ => HeadingLine().IsMatch(line) ? new Style(decoration: Decoration.Bold) : Style.Plain,
        };
        return [new(line, style)];
    }

    [GeneratedRegex(@"(?<=^[-a-zA-Z]{10,12} |^test \d+\.\.\.)OK(?= \()|(?<=^torture )OK$|^PASS(?=: )")]
    private static partial Regex PassedLine();

    [GeneratedRegex(@"^(?: \d+: .* FAILED|test \d+\.\.\..*FAILED$|FAIL[: ]|TESTFAIL: "
        + @"| valgrind ERROR| ?\d+\. FAILURE |BASELINE: worse|\S+:\d+: error: )")]
    private static partial Regex FailedLine();

    [GeneratedRegex(@"^(?:Warning: | ?\d+\. WARNING |BASELINE: new|test \d+ SKIPPED: |(?:FLAKY|RETRIED|IGNORED): |\S+:\d+: warning: )")]
    private static partial Regex CautionLine();

    [GeneratedRegex("^(?:TESTDONE: |SUMMARY: |== )")]
    private static partial Regex HeadingLine();
}
