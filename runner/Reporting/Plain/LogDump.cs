using RunTests.Engine.Results;

namespace RunTests.Runner.Reporting.Plain;

/// <summary>The files of a failed test's log folder, as <c>-p</c> shows them.</summary>
internal static class LogDump
{
    private const int HeadLines = 1200;
    private const int TailLines = 200;

    public static IEnumerable<string> Lines(TestResult result) => result.Logs.Count == 0 ? [] :
    [
        $"== Contents of files in the {result.LogDirectory.TrimEnd('/')}/ directory after test {result.Test.Id.Number}",
        .. result.Logs.SelectMany(log =>
            Content(log.Content).Prepend($"=== Start of file {log.Name}").Append($"=== End of file {log.Name}")),
    ];

    private static string[] Content(string content)
    {
        string[] lines =
        [
            .. SafeText.Lines(content.Replace("\r\n", "\n").Replace('\r', '\n')).Select(line => $" {line}"),
        ];
        var omitted = lines.Length - HeadLines - TailLines;
        return omitted <= 0
            ? lines
            : [.. lines[..HeadLines], $"=== File too long: {omitted} lines omitted here", .. lines[^TailLines..]];
    }
}
