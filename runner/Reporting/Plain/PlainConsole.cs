using System.Text.RegularExpressions;
using RunTests.Engine.Results;

namespace RunTests.Runner.Reporting.Plain;

/// <summary>
/// Prints events as <c>runtests.pl</c> does, since scripts parse its lines. What we add goes on lines of its own,
/// after a test's verdict. Each event is one write, so a test's lines stay together.
/// </summary>
internal sealed partial class PlainConsole(TextWriter output, ConsoleStyle style) : IReporter
{
    private const int SkipsShownPerReason = 3;

    private readonly Dictionary<string, int> _skips = [];
    private RunStarted? _started;

    public void Handle(RunEvent runEvent)
    {
        var text = string.Concat(LinesFor(runEvent).Select(line => SafeText.Of(line) + "\n"));
        if (style.GitHub)
        {
            text = WorkflowCommand().Replace(text, start => $"%{(int)start.Value[0]:x2}");
        }
        if (text.Length > 0)
        {
            output.Write(text);
            output.Flush();
        }
    }

    /// <summary>The first character of what GitHub would obey. Folding is harmless, and the summary uses it.</summary>
    [GeneratedRegex(@"(?<=^\s*):(?=:(?!group::|endgroup::))|(?<=##)\[", RegexOptions.Multiline)]
    private static partial Regex WorkflowCommand();

    private IEnumerable<string> LinesFor(RunEvent runEvent) => runEvent switch
    {
        RunStarted started => Begin(started),
        TestFinished { Result.Verdict: Verdict.Skipped } skipped => Skip(skipped.Result),
        TestFinished finished => new TestLines(finished, _started?.Total ?? 0, style).All(),
        Notice notice => [notice.Text],
        RunFinished finished => new SummaryLines(_started, finished, style).All(),
        _ => [],
    };

    private string[] Begin(RunStarted started)
    {
        _started = started;
        return
        [
            "********* System characteristics ******** ",
            .. started.Banner.Select(line => $"* {line}"),
            "***************************************** ",
        ];
    }

    private string[] Skip(TestResult result)
    {
        if (_started?.Lists(result) == false)
        {
            return [];
        }
        var count = _skips[result.SkipReason] = _skips.GetValueOrDefault(result.SkipReason) + 1;
        return style.Short || count > SkipsShownPerReason
            ? []
            : [$"test {result.Test.Id.Number:D4} SKIPPED: {result.SkipReason}"];
    }
}
