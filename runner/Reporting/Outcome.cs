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
