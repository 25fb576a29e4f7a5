using RunTests.Engine.Results;

namespace RunTests.Runner.Reporting.Plain;

/// <summary>The console lines of one test that ran.</summary>
internal sealed class TestLines(TestFinished finished, int total, ConsoleStyle style)
{
    /// <summary>A run of so few tests is a close look, with room for the way to confirm each miss.</summary>
    public const int FewTests = 8;

    private readonly TestResult _result = finished.Result;
    private readonly int _number = finished.Result.Test.Id.Number;

    /// <summary>What a baseline holds is shown only to someone who asks for that very test.</summary>
    private bool IsCloseLook => style.Verbose || (!style.Short && total <= (_result.IsRecorded() ? 1 : FewTests));

    public IEnumerable<string> All() =>
    [
        .. When(_result.Ignored, $"Warning: test{_number} result is ignored"),
        .. WithHeading([.. _result.Notes, .. _result.Failure is { } failure ? Failed(failure) : Passed()]),
        .. When(
            _result is { Ignored: true, Verdict: Verdict.Passed },
            $"Warning: test{_number} result is ignored, but passed!"),
        .. When(
            _result.ToOutcome() == Outcome.Flaky,
            $"Warning: test{_result.Test.Id} is flaky: it passed on attempt {_result.Attempt}"),
        .. _result.UpdateLines(),
        .. _result.WarningLines(),
        .. IsCloseLook ? _result.RecordedLines() : [],
        .. Exchange(),
        .. IsCloseLook ? _result.ReproducerLines() : [],
        .. When(_result is { Failure: not null, RepeatCommand: not "" }, $" repeat with: {_result.RepeatCommand}"),
        .. LogDump.Lines(_result),
    ];

    private static string[] When(bool condition, string line) => condition ? [line] : [];

    private string[] WithHeading(string[] lines) => style switch
    {
        { Automake: true } => lines,
        { Short: true } => [$"test {_number:D4}...{lines[0]}", .. lines[1..]],
        _ => [$"test {_number:D4}...[{_result.Test.Name}]", .. lines],
    };

    private string[] Passed()
    {
        var automakeLine = When(style.Automake, $"PASS: {_number} - {_result.Test.Name}");
        if (_result.Tortured)
        {
            return ["torture OK", .. automakeLine];
        }

        var remaining = TimeText.Remaining(finished.Elapsed, finished.Count, total);
        var progress = $"OK ({finished.Count,-3} out of {total,-3}, remaining: {TimeText.Clock(remaining)}, "
            + $"took {_result.Timings.Total.TotalSeconds:F3}s, duration: {TimeText.Clock(finished.Elapsed)})";
        return style.Automake ? automakeLine : [style.Short ? progress : $"{_result.Flags} {progress}"];
    }

    private string[] Failed(Failure failure)
    {
        var automakeLine = When(style.Automake, $"FAIL: {_number} - {_result.Test.Name} - {failure.Subject}");
        if (!style.Short || failure.Kind != FailureKind.Expectation)
        {
            return [.. Explanation(failure), .. failure.LocationLines(), .. automakeLine];
        }

        // The short forms leave out a diff, but not the findings that precede a verdict.
        return failure.Subject switch
        {
            "exit" => [$" {_number}: exit FAILED", .. automakeLine],
            "memory" or "allocs" or "allocsize" or "valgrind" or "torture" =>
                [.. Explanation(failure), .. automakeLine],
            _ => style.Automake ? automakeLine : ["FAILED"],
        };
    }

    private string[] Explanation(Failure failure)
    {
        var verdict = $" {_number}: {failure.Subject} FAILED";
        var detail = SafeText.Lines(failure.Detail);
        return failure.Subject switch
        {
            "torture" => [$"{verdict}: {string.Join('\n', detail)}"],
            "exit" or "memory" or "allocs" or "allocsize" => ["", .. detail, verdict],
            "valgrind" => [$" valgrind ERROR {string.Join('\n', detail)}"],
            _ => ["", $"{verdict}:", .. detail],
        };
    }

    private string[] Exchange()
    {
        var timedOut = _result.Failure?.Kind == FailureKind.TimedOut;

        // The text of a failed check tells its own traffic, and that of a warning does not.
        var untold = _result.Findings.Count > 0 && _result.Failure?.Subject != Misses.StrictSubject
            && (_result.Failure is null || _result.OwnStanding() != Standing.Failure);
        return _result.Wire.Count > 0 && (timedOut || style.ShowWire || (untold && IsCloseLook))
            ?
            [
                timedOut ? "== The exchange so far" : "== The exchange",
                .. WireText.Lines(_result.Wire).Select(line => $" {line}"),
            ]
            : [];
    }
}
