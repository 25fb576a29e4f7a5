using RunTests.Engine.Diffing;
using RunTests.Engine.Results;

namespace RunTests.Engine.Execution;

/// <summary>How each test is run, and what its result keeps.</summary>
internal sealed record ExecutionOptions
{
    /// <summary>Null for the usual limit, and 0 for none.</summary>
    public int? TimeoutSeconds { get; init; }

    public int BasePort { get; init; }

    public bool Strict { get; init; }

    public bool KeepGoing { get; init; }

    public bool KeepLogs { get; init; }

    public bool ShowLogs { get; init; }

    public bool ShowCommand { get; init; }

    public bool ShowWire { get; init; }

    public ProxyTolerance Tolerance { get; init; } = ProxyTolerance.None;

    /// <summary>The command line that runs a test again, with more flags.</summary>
    public required Func<TestId, string[], string> RepeatCommand { get; init; }
}
