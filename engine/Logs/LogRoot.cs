namespace RunTests.Engine.Logs;

/// <summary>The folder for one run's logs, normally <c>log</c>.</summary>
internal sealed class LogRoot : IDisposable
{
    /// <summary>Files whose names start so belong to the runner and outlive a run.</summary>
    public const string MarkerName = ".runtests";

    private const int MostRuns = 256;

    private LogRoot(string name, LogLedger ledger, string? notice) => (Name, Ledger, Notice) = (name, ledger, notice);

    /// <summary>The path as the user would write it.</summary>
    public string Name { get; }

    public LogLedger Ledger { get; }

    /// <summary>Why the logs are not where they were asked to be; null if they are.</summary>
    public string? Notice { get; }

    public static bool IsMarker(string name) => name.StartsWith(MarkerName, StringComparison.Ordinal);

    /// <summary>The folder that is asked for, and the one to fall back on.</summary>
    public static string[] Stems(string? asked) =>
    [
        Path.TrimEndingDirectorySeparator(asked ?? "log"),
        Path.Join(Path.GetTempPath(), $"runtests-log-{Environment.UserName}"),
    ];

    /// <summary>The names that are tried in turn: <c>log</c>, <c>log-2</c> and so on.</summary>
    public static IEnumerable<string> NamesFrom(string stem) =>
        Enumerable.Range(1, MostRuns).Select(attempt => attempt == 1 ? stem : $"{stem}-{attempt}");

    public static LogRoot Claim(string? asked, string? suiteFolder)
    {
        var name = Path.TrimEndingDirectorySeparator(asked ?? "log");
        if (suiteFolder is not null && Path.GetRelativePath(suiteFolder, name) is var inside
            && !inside.StartsWith("..", StringComparison.Ordinal) && !Path.IsPathRooted(inside))
        {
            return ClaimFirstFree(Stems(asked)[1], $"{name} would be inside the suite");
        }
        try
        {
            return ClaimFirstFree(name, null);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return asked is null
                ? ClaimFirstFree(Stems(asked)[1], $"{name} cannot be written to")
                : throw new UsageException($"cannot use the log folder {name}: {error.Message}");
        }
    }

    public void Dispose() => Ledger.Dispose();

    private static LogRoot ClaimFirstFree(string stem, string? reason)
    {
        foreach (var name in NamesFrom(stem))
        {
            if (LogLedger.TryOpen(name, out var obstacle) is { } ledger)
            {
                return new LogRoot(name, ledger, reason is null ? null : $"Note: {reason}, so the logs are in {name}");
            }
            reason ??= $"{name} {obstacle}";
        }
        throw new UsageException(
            $"{reason}, as do the next {MostRuns} names; choose another log folder with -o LOGDIR=");
    }
}
