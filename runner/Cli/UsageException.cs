namespace RunTests.Runner.Cli;

/// <summary>The run cannot start as asked. The user gets the message as one line, and exit code 2.</summary>
internal sealed class UsageException(string message) : Exception(message);

internal static class ExitCode
{
    public const int Success = 0;
    public const int Failure = 1;
    public const int Usage = 2;

    /// <summary>The signal's number is added, as shells do.</summary>
    public const int SignalBase = 128;
}
