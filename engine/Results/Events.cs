namespace RunTests.Engine.Results;

/// <summary>The runner prints nothing itself. It tells reporters what happens, one event at a time.</summary>
internal abstract record RunEvent;

/// <param name="Banner">The lines of "System characteristics", without their leading "* ".</param>
/// <param name="Total">How many executions are planned, not counting tests that are skipped beforehand.</param>
internal sealed record RunStarted(DateTimeOffset Time, IReadOnlyList<string> Banner, int Total, int Slots) : RunEvent
{
    /// <summary>Under <c>--subset</c>, which part of which split this run is.</summary>
    public SubsetPart? Part { get; init; }

    /// <summary>What was tested: the suite, the program, and what extensions add, such as the target.</summary>
    public IReadOnlyList<(string Label, string Value)> Subject { get; init; } = [];
}

internal sealed record TestStarted(TestInfo Test, int Slot) : RunEvent;

/// <summary>Also sent, with no <see cref="TestStarted"/> before it, for a test that is skipped beforehand.</summary>
/// <param name="Count">How many of the planned executions have now ended.</param>
internal sealed record TestFinished(TestResult Result, int Count, TimeSpan Elapsed) : RunEvent;

/// <summary>A line for the user that belongs to no test.</summary>
internal sealed record Notice(string Text) : RunEvent;

/// <param name="Results">Every result, in order of arrival, without its traffic and logs.</param>
/// <param name="Minimum">The least number of tests that must have run, from <c>--min</c>; 0 if none.</param>
internal sealed record RunFinished(IReadOnlyList<TestResult> Results, TimeSpan Elapsed, RunEnd End, int Minimum) : RunEvent
{
    /// <summary>The executions that count: not skipped, and not retried.</summary>
    public IEnumerable<TestResult> Counted =>
        Results.Where(result => result.Verdict != Verdict.Skipped && !result.WillRetry);

    /// <summary>
    /// The run was given nothing to do, so that having run no test is a success: an empty part of a split, or named
    /// skips only.
    /// </summary>
    public bool MayBeEmpty { get; init; }

    /// <summary>Reasons for failure that lie outside the tests, such as a part that is missing from a merge.</summary>
    public IReadOnlyList<string> Errors { get; init; } = [];

    /// <summary>Lines from extensions, to follow the summary.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];

    public bool Succeeded => End == RunEnd.Completed && Errors.Count == 0
        && Counted.Count() >= Math.Max(Minimum, MayBeEmpty ? 0 : 1)
        && Counted.All(result => result.Verdict == Verdict.Passed || result.Ignored);
}

internal enum RunEnd
{
    Completed,

    /// <summary>A failure ended the run before all tests had run.</summary>
    Stopped,

    Interrupted,
}
