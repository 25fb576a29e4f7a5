using System.Text.RegularExpressions;
using RunTests.Engine.Diffing;
using RunTests.Engine.Extension;
using RunTests.Format;

namespace RunTests.Engine.Verification;

/// <summary>What all exact checks share: reading an output, and holding it against an expectation.</summary>
internal static partial class Comparison
{
    public static CheckOutcome Compare(
        TestRun run, Section section, string subject, string expected, string actual, string remark = "")
    {
        (expected, actual) = run.Tolerance.Reconcile(run.Test.Bulks.Expand(expected), actual);
        if (Matches(expected, actual))
        {
            return CheckOutcome.Held;
        }
        var diff = UnifiedDiff.Render(Latin1.Bytes(expected), Latin1.Bytes(actual));
        var outcome = CheckOutcome.Failed(section, subject, $"{remark}{diff}{ExitRemark(run)}");
        return outcome with { Failure = outcome.Failure! with { Observed = (section, actual) } };
    }

    public static string ExitRemark(TestRun run) => run.ExitCode != 0
        ? $"{run.ProgramName} returned {run.ExitCode}.\n"
        : "";

    /// <summary>Equal, where each <c>%alternatives[a,b]</c> in the expectation stands for either.</summary>
    public static bool Matches(string expected, string actual)
    {
        HashSet<int> positions = [0];
        var done = 0;
        foreach (Match choice in Alternatives().Matches(expected))
        {
            var before = expected[done..choice.Index];
            positions = [.. from position in positions
                            from text in new[] { before + choice.Groups[1].Value, before + choice.Groups[2].Value }
                            where actual.AsSpan(position).StartsWith(text, StringComparison.Ordinal)
                            select position + text.Length];
            done = choice.Index + choice.Length;
        }
        return positions.Any(position => actual.AsSpan(position).SequenceEqual(expected.AsSpan(done)));
    }

    /// <summary>A file that does not exist reads as empty, which is how tests say "nothing was written".</summary>
    public static string ReadOutput(string path)
    {
        var file = new FileInfo(path);
        return !file.Exists || file.Length == 0 ? ""
            : file.Length > Limits.Output
                ? throw new IOException($"{path} is over the output size limit of {Limits.Describe(Limits.Output)}")
            : Latin1.Text(File.ReadAllBytes(path));
    }

    /// <summary>Evens out line ends if the section says <c>mode="text"</c>.</summary>
    public static string AsText(TestRun run, Section? section, string text) =>
        section?.Attribute("mode") == "text" && (run.Test.Dialect.TextModeEverywhere || OperatingSystem.IsWindows())
            ? text.Replace("\r\n", "\n").Replace("\n", "\r\n")
            : text;

    public static string Chomped(Section section, string text) => section.Has("nonewline")
        ? LineEnds.Chomp(text)
        : text;

    /// <summary>Applies the <c>crlf</c> attribute of a section that describes an output.</summary>
    public static string WithLineEnds(TestRun run, Section section, string text) =>
        LineEnds.Convert(text, LineEnds.ModeOf(section.Attribute("crlf"), run.Test.Dialect), run.Test.Dialect);

    [GeneratedRegex(@"%alternatives\[([^,\n]*),([^\]\n]*)\]")]
    private static partial Regex Alternatives();
}
