namespace RunTests.Runner.Reporting;

/// <summary>What a result means for the run, once <c>~</c> and <c>--retry</c> are taken into account.</summary>
internal enum Outcome
{
    Passed,
    Failed,
    Skipped,

    /// <summary>Passed, after an earlier attempt had failed.</summary>
    Flaky,

    /// <summary>Failed, but does not count because it is run again.</summary>
    Retried,

    /// <summary>Failed, but was selected with <c>~</c>.</summary>
    Ignored,
}

/// <summary>Views of a result that all reports share.</summary>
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

    /// <summary>Where in the test's file the failure lies. The source line of a section that did not hold would only repeat its name.</summary>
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
}
