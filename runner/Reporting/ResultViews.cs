using RunTests.Engine.Results;

namespace RunTests.Runner.Reporting;

/// <summary>Views of results that all reports share.</summary>
internal static class ResultViews
{
    public static Outcome ToOutcome(this TestResult result) => result switch
    {
        { Verdict: Verdict.Skipped } => Outcome.Skipped,
        { Verdict: Verdict.Passed } => result.Attempt > 1 ? Outcome.Flaky : Outcome.Passed,
        { WillRetry: true } => Outcome.Retried,
        { Ignored: true } => Outcome.Ignored,
        _ => Outcome.Failed,
    };

    /// <summary>The proxy under test; null if no selected test uses one.</summary>
    public static string? Target(this RunStarted run) =>
        run.Subject.FirstOrDefault(fact => fact.Label == "Target").Value;

    /// <summary>
    /// False for a test that a run of a proxy did not ask for. Other runs list those, as <c>runtests.pl</c> does.
    /// </summary>
    public static bool Lists(this RunStarted run, TestResult result) => !result.Unchosen || run.Target() is null;

    /// <summary>
    /// Where in the test's file the failure lies. The source line of a section that did not hold would only repeat
    /// its name.
    /// </summary>
    public static IEnumerable<string> LocationLines(this Failure failure) => failure switch
    {
        { Location: null } => [],
        { Kind: FailureKind.Expectation, Location.Hint: "" } => [failure.Location.ToString()],
        _ => failure.Location.Render(),
    };

    public static IEnumerable<string> WarningLines(this TestResult result) =>
    [
        .. result.Diagnostics.SelectMany(diagnostic => diagnostic.Render()),
        .. result.Warnings.Select(warning => $"Warning: test{result.Test.Id}: {warning.TrimEnd('\n')}"),
    ];

    public static IEnumerable<string> UpdateLines(this TestResult result) =>
        result.Update.Length == 0
            ? []
            : [$"UPDATED: test {result.Test.Id} now expects what was seen:", .. SafeText.Lines(result.Update)];

    /// <summary>What happened, in a few words. Empty for a plain pass.</summary>
    public static string Headline(this TestResult result) => result.ToOutcome() switch
    {
        Outcome.Passed => "",
        Outcome.Flaky => $"passed on attempt {result.Attempt}",
        Outcome.Skipped => result.SkipReason,
        Outcome.Ignored => $"{result.Failure?.Subject} FAILED, but the result is ignored",
        _ => $"{result.Failure?.Subject} FAILED",
    };

    /// <summary>The worst miss in one line, or the <see cref="Headline"/> if there is none.</summary>
    public static string Message(this TestResult result) => result.ToOutcome() switch
    {
        Outcome.Ignored or Outcome.Flaky => result.Headline(),
        _ when Misses.Worst(result) is { } miss => result.Findings.Contains(miss)
            ? $"{Misses.OneLine(miss.Seen)} (expected: {Misses.OneLine(miss.Expected)})"
            : $"{result.Headline()}: {miss.Seen}",
        _ => result.Headline(),
    };

    public static IEnumerable<string> RecordedLines(this TestResult result) =>
        result.Findings.Where(miss => miss.Mark == BaselineMark.Recorded)
            .Select(miss => $"in the baseline: {miss.Seen}");

    public static IEnumerable<string> ReproducerLines(this TestResult result) =>
        result.Reproducer.Length == 0
            ? []
            : ["== To confirm it without runtests", .. SafeText.Lines(result.Reproducer)];

    /// <summary>Where a test failed, why, and how to see it again.</summary>
    public static IEnumerable<string> ExplanationLines(this TestResult result) =>
        result.Failure is not { } failure ? [] :
    [
        .. failure.LocationLines(),
        .. SafeText.Lines(failure.Detail),
        .. result.RepeatCommand.Length > 0 ? [$"repeat with: {result.RepeatCommand}"] : Array.Empty<string>(),
    ];

    /// <summary>What fails a run, other than a failed test.</summary>
    public static IEnumerable<string> ProblemLines(this RunFinished run)
    {
        var counted = run.Counted.Count();
        (bool Applies, string Text)[] problems =
        [
            (counted == 0 && !run.MayBeEmpty, "No tests were performed"),
            (counted < run.Minimum, $"number of tests run ({counted}) was below the minimum of: {run.Minimum}"),
            (run.End == RunEnd.Interrupted, "The run was interrupted"),
        ];
        return [.. problems.Where(problem => problem.Applies).Select(problem => problem.Text), .. run.Errors];
    }
}
