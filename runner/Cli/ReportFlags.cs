using RunTests.Runner.History;
using RunTests.Runner.Reporting;
using RunTests.Runner.Selection;

namespace RunTests.Runner.Cli;

/// <summary>The flags for reports, reruns and split runs.</summary>
internal static class ReportFlags
{
    public static Flag[] Selecting { get; } =
    [
        Flag.Text("--filter", "EXPRESSION", "choose by name, keyword or parameter: 'redirect and not https'", (s, text) => s.Filters.Add(ParseFilter(text))),
        Flag.Switch("--failed", "run the tests that failed in the last run", s => s.OnlyFailed = true),
    ];

    public static Flag[] Reports { get; } =
    [
        Flag.Text("--junit", "FILE", "write JUnit XML", (s, file) => s.JUnitFile = file),
        Flag.Text("--json", "FILE", "write each event as a line of JSON", (s, file) => s.JsonFile = file),
        Flag.Text("--html", "FILE", "write a page with a timeline, diffs and traffic", (s, file) => s.HtmlFile = file),
        Flag.Switch("--update", "rewrite failed expectations from what was seen", s => s.Update = true),
    ];

    public static Flag[] Splitting { get; } =
    [
        Flag.Text("--subset", "I/N", "run part I, from 0, of a selection split N ways", (s, text) => s.Subset = ParseSubset(text)),
        Flag.Text("--durations", "FILE", "balance the parts by the times in this JSON report", (s, file) => s.Durations = ReadDurations(file)),
        Flag.Switch("--merge", "join the JSON reports named as arguments into one verdict", s => s.Command = MergeCommand.RunAsync),
    ];

    private static Predicate<TestInfo> ParseFilter(string text)
    {
        try
        {
            return NameFilter.Compile(text);
        }
        catch (FormatException error)
        {
            throw new UsageException(error.Message);
        }
    }

    private static Subset ParseSubset(string text) => Subset.Parse(text)
        ?? throw new UsageException($"--subset needs I/N, with I from 0 to N-1 and N at most {Subset.MostParts}, not '{text}'");

    /// <summary>Read at once, since <c>--json</c> may be about to replace the same file.</summary>
    private static IReadOnlyDictionary<TestId, TimeSpan> ReadDurations(string file)
    {
        try
        {
            return DurationsFile.Read(file);
        }
        catch (Exception error) when (error is InvalidDataException or IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new UsageException($"cannot use the durations file {file}: {SafeText.Of(error.Message)}");
        }
    }
}

internal sealed partial class Settings
{
    /// <summary>A test must match them all.</summary>
    public List<Predicate<TestInfo>> Filters { get; } = [];

    public bool OnlyFailed { get; set; }

    public string? JUnitFile { get; set; }

    public string? JsonFile { get; set; }

    public string? HtmlFile { get; set; }

    public bool Update { get; set; }

    public Subset? Subset { get; set; }

    public IReadOnlyDictionary<TestId, TimeSpan>? Durations { get; set; }
}
