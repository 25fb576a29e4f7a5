using RunTests.Engine.Results;

namespace RunTests.Runner.Reporting.Plain;

/// <summary>
/// Prints events as <c>runtests.pl</c> does, since scripts parse its lines. What we add goes on lines of its own,
/// after a test's verdict. Each event is one write, so a test's lines stay together.
/// </summary>
internal sealed class PlainConsole(TextWriter output, ConsoleStyle style) : IReporter
{
    private const int SkipsShownPerReason = 3;

    private readonly Dictionary<string, int> _skips = [];
    private int _total;

    public void Handle(RunEvent runEvent)
    {
        var text = string.Concat(LinesFor(runEvent).Select(line => SafeText.Of(line) + "\n"));
        if (text.Length > 0)
        {
            output.Write(text);
            output.Flush();
        }
    }

    private IEnumerable<string> LinesFor(RunEvent runEvent) => runEvent switch
    {
        RunStarted started => Begin(started),
        TestFinished { Result.Verdict: Verdict.Skipped } skipped => Skip(skipped.Result),
        TestFinished finished => new TestLines(finished, _total, style).All(),
        Notice notice => [notice.Text],
        RunFinished finished => new SummaryLines(finished, style).All(),
        _ => [],
    };

    private string[] Begin(RunStarted started)
    {
        _total = started.Total;
        return
        [
            "********* System characteristics ******** ",
            .. started.Banner.Select(line => $"* {line}"),
            "***************************************** ",
        ];
    }

    private string[] Skip(TestResult result)
    {
        var count = _skips[result.SkipReason] = _skips.GetValueOrDefault(result.SkipReason) + 1;
        return style.Short || count > SkipsShownPerReason ? [] : [$"test {result.Test.Id.Number:D4} SKIPPED: {result.SkipReason}"];
    }
}
