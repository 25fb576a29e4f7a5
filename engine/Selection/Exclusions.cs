using System.Text.RegularExpressions;
using RunTests.Format;
using RunTests.Format.Preprocessing;

namespace RunTests.Engine.Selection;

/// <summary>The tests that files rule out: the suite's <c>DISABLED</c>, and those given with <c>-E</c>.</summary>
internal sealed partial class Exclusions
{
    private readonly Dictionary<int, string> _tests = [];
    private readonly List<(string Kind, Regex Pattern, string Reason)> _patterns = [];

    public Exclusions(TestFile? disabled, IEnumerable<string> excludeFiles, Func<string, bool> hasFeature)
    {
        if (disabled is not null)
        {
            foreach (var line in Conditions.Apply(disabled.Path, Meaningful(disabled.Text), hasFeature))
            {
                Disabled.Add(int.TryParse(ListedTest().Match(line.Text).Groups[1].Value, out var number)
                    ? number
                    : throw Error(
                        disabled.Path, line, "this is not one test number",
                        "write one number a line, and start comments with #"));
            }
        }
        foreach (var path in excludeFiles)
        {
            var text = File.Exists(path)
                ? TestFile.DecodeList(path, File.ReadAllBytes(path)).Text
                : throw new UsageException($"the exclude file {path} does not exist");
            Meaningful(text).ForEach(line => AddRule(path, line));
        }
    }

    public HashSet<int> Disabled { get; } = [];

    /// <summary>The reason that an <c>-E</c> file gives for skipping a test; null if none does.</summary>
    public string? Reason(TestCase outline, IEnumerable<string> keywords) =>
        _tests.GetValueOrDefault(outline.Number)
        ?? _patterns.FindLast(rule =>
            (rule.Kind == "tool" ? outline.Entries("client", "tool") : keywords).Any(rule.Pattern.IsMatch)).Reason;

    private static List<SourceLine> Meaningful(string text) =>
        SourceLine.Split(text).FindAll(line => line.Text.AsSpan().TrimStart() is [not '#', ..]);

    private static TestFormatException Error(string path, SourceLine line, string message, string hint) =>
        new(new Diagnostic(Severity.Error, path, line.Number, message, hint, line.Text));

    private void AddRule(string path, SourceLine line)
    {
        const string form = "write test:NUMBERS:REASON, keyword:PATTERNS:REASON or tool:PATTERNS:REASON";
        var fields = line.Text.Split(':', 3, StringSplitOptions.TrimEntries);
        if (fields is not ["test" or "keyword" or "tool", _, ..])
        {
            throw Error(path, line, "this is not an exclusion", form);
        }
        var reason = fields is [_, _, { Length: > 0 } given] ? given : $"excluded by {path}";
        foreach (var item in fields[1].Split(
            ',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries))
        {
            try
            {
                if (fields[0] == "test")
                {
                    _tests[int.Parse(item)] = reason;
                }
                else
                {
                    _patterns.Add((fields[0], new Regex(item, RegexOptions.IgnoreCase, Limits.PatternTime), reason));
                }
            }
            catch (Exception error) when (error is FormatException or OverflowException or ArgumentException)
            {
                throw Error(path, line, $"'{item}' is not a {(fields[0] == "test" ? "test number" : "pattern")}", form);
            }
        }
    }

    // A remark may follow the number, but not what reads as a list or a range: only its first test would be skipped.
    [GeneratedRegex(@"\A[^0-9#]*(?>([0-9]+))(?!\s*(?:[,;-]|to)?\s*[0-9])")]
    private static partial Regex ListedTest();
}
