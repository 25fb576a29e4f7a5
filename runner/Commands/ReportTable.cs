using RunTests.Runner.Options;
using RunTests.Runner.Reporting;
using RunTests.Runner.Reporting.Ci;
using RunTests.Runner.Reporting.Html;
using RunTests.Runner.Reporting.Json;
using RunTests.Runner.Reporting.Markdown;

namespace RunTests.Runner.Commands;

/// <summary>A report that is written to a file, and the flag that asks for it.</summary>
internal sealed record ReportKind(string Name, string Help, Func<Stream, IReporter> Create)
{
    public Flag Flag => Flag.Text(Name, "FILE", Help, (settings, file) => settings.Reports[Name] = file);
}

/// <summary>Every report that is written to a file.</summary>
internal static class ReportTable
{
    public static IReadOnlyList<ReportKind> Rows { get; } =
    [
        new("--junit", "write JUnit XML", stream => new JUnitReport(stream)),
        new("--json", "write each event as a line of JSON", stream => new JsonReport(stream)),
        new("--html", "write a page with an overview, diffs and traffic", stream => new HtmlReport(stream)),
        new("--markdown", "write the overview as Markdown", stream => new MarkdownReport(stream)),
    ];
}
