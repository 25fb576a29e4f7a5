namespace RunTests.Runner.Commands;

/// <summary>What the runner tells its caller.</summary>
internal static class ExitCode
{
    public const int Success = 0;
    public const int Failure = 1;
    public const int Usage = 2;

    /// <summary>The signal's number is added, as shells do.</summary>
    public const int SignalBase = 128;
}
