using RunTests.Format;
using RunTests.Servers.Hosting;

namespace RunTests.Engine.Results;

/// <summary>
/// Names a test: its file's number and, for a file with parameters, the values, as in <c>proto=h2,size=1M</c>.
/// </summary>
internal readonly record struct TestId(int Number, string Variant = "") : IComparable<TestId>
{
    public int CompareTo(TestId other) => Number != other.Number
        ? Number.CompareTo(other.Number)
        : string.CompareOrdinal(Variant, other.Variant);

    /// <summary>The form that selects this test on the command line: <c>7</c> or <c>7:proto=h2</c>.</summary>
    public override string ToString() => Variant.Length == 0 ? $"{Number}" : $"{Number}:{Variant}";
}

/// <summary>What is known of a test without running it.</summary>
/// <param name="Name">Its name, which for an instance ends with the parameter values.</param>
internal sealed record TestInfo(TestId Id, string Name, IReadOnlyList<string> Keywords, string Path);

internal enum Verdict
{
    Passed,
    Failed,
    Skipped,
}

internal enum FailureKind
{
    /// <summary>The test ran, and a check did not hold.</summary>
    Expectation,

    /// <summary>A bad file, a server that did not start, or a fault in the runner.</summary>
    CouldNotRun,

    TimedOut,
}

/// <summary>Why a test failed.</summary>
/// <param name="Subject">
/// The word before FAILED: <c>protocol</c>, <c>exit</c>, <c>output (log/x)</c>. Log parsers allow one word, and more
/// only in parentheses.
/// </param>
/// <param name="Detail">The diff or explanation, as lines. May hold any bytes of the test.</param>
internal sealed record Failure(FailureKind Kind, string Subject, string Detail)
{
    /// <summary>The section whose expectation did not hold, or the place of the error in the file.</summary>
    public Diagnostic? Location { get; init; }

    /// <summary>
    /// Under <c>--update</c>: the section that did not hold, and what it was compared with, after line edits.
    /// </summary>
    public (Section Section, string Seen)? Observed { get; init; }

    public static Failure Of(Diagnostic error) => new(FailureKind.CouldNotRun, "testfile", "") { Location = error };
}

/// <summary>Where one execution's time went. <paramref name="Start"/> counts from the start of the run.</summary>
internal readonly record struct Timings(
    TimeSpan Start, TimeSpan Servers, TimeSpan Preparation, TimeSpan Command, TimeSpan Drain, TimeSpan Verification)
{
    public TimeSpan Total => Servers + Preparation + Command + Drain + Verification;
}

/// <summary>The outcome of one execution of a test.</summary>
internal sealed record TestResult(TestInfo Test, Verdict Verdict)
{
    public Failure? Failure { get; init; }

    public string SkipReason { get; init; } = "";

    /// <summary>It was skipped because the selection does not hold it, which is the same on every machine.</summary>
    public bool Unchosen { get; init; }

    /// <summary>It was skipped because this machine lacks a server's program, or IPv6.</summary>
    public bool MachineLacksServer { get; init; }

    /// <summary>The checks that were made, as in <c>--pd---e---</c>.</summary>
    public string Flags { get; init; } = "";

    /// <summary>Slips in the test's file.</summary>
    public IReadOnlyList<Diagnostic> Diagnostics { get; init; } = [];

    /// <summary>Other things that do not fail the test unless <c>--strict</c> is given. May span lines.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>What was expected and not seen, as data for reports and baselines.</summary>
    public IReadOnlyList<Finding> Findings { get; init; } = [];

    /// <summary>The misses that a baseline holds for this test, and that it no longer has.</summary>
    public IReadOnlyList<Finding> Mended { get; init; } = [];

    /// <summary>The run has a baseline, and that does not know this test.</summary>
    public bool NewToBaseline { get; init; }

    /// <summary>The rule that the test stands for, if it names one.</summary>
    public Rule? Rule { get; init; }

    /// <summary>A way to see the fault without this runner; empty if there is none.</summary>
    public string Reproducer { get; init; } = "";

    /// <summary>Lines to print as they are: the command under <c>-v</c>, and torture's counts.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];

    /// <summary>Under <c>--update</c>, the diff of the test's file if it was rewritten.</summary>
    public string Update { get; init; } = "";

    /// <summary>The test was tortured, so a pass reads <c>torture OK</c> and has no flags.</summary>
    public bool Tortured { get; init; }

    /// <summary>The traffic: kept for a failure or a warning, and under <c>-d</c>.</summary>
    public IReadOnlyList<WireEvent> Wire { get; init; } = [];

    /// <summary>Under <c>-p</c>, the files of a failed test's log folder.</summary>
    public IReadOnlyList<(string Name, string Content)> Logs { get; init; } = [];

    /// <summary>The folder that holds a failed test's files.</summary>
    public string LogDirectory { get; init; } = "";

    /// <summary>For a failure or any other miss, the command line that runs this case again.</summary>
    public string RepeatCommand { get; init; } = "";

    /// <summary>It was selected with <c>~</c>, so it cannot fail the run.</summary>
    public bool Ignored { get; init; }

    /// <summary>It failed and <c>--retry</c> runs it again, so this result does not count.</summary>
    public bool WillRetry { get; init; }

    /// <summary>From 1. A pass on a later attempt is flaky.</summary>
    public int Attempt { get; init; } = 1;

    /// <summary>No later test could run either.</summary>
    public bool StopsRun { get; init; }

    /// <summary>From 1; 0 for a test that was skipped before it got a slot.</summary>
    public int Slot { get; init; }

    public Timings Timings { get; init; }

    /// <summary>CPU time of the programs that the test ran.</summary>
    public TimeSpan CommandCpuTime { get; init; }

    public static TestResult Skip(TestInfo test, string reason) => new(test, Verdict.Skipped) { SkipReason = reason };

    public static TestResult Fail(TestInfo test, Failure failure) => new(test, Verdict.Failed) { Failure = failure };
}
