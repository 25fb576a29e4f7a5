namespace RunTests.Engine;

/// <summary>The run cannot start as asked. The user gets the message as one line, and exit code 2.</summary>
internal sealed class UsageException(string message) : Exception(message);
