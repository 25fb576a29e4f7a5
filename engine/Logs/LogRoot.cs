using System.Text;

namespace RunTests.Engine.Logs;

/// <summary>
/// The folder for one run's logs, normally <c>log</c>. A locked marker file keeps a second run out,
/// and lists what the last run left, so that nothing else in the folder is ever deleted.
/// </summary>
internal sealed class LogRoot : IDisposable
{
    /// <summary>Files whose names start so belong to the runner and outlive a run.</summary>
    public const string MarkerName = ".runtests";

    private const string Everything = "*";
    private const int MostRuns = 256;

    private readonly FileStream _marker;

    private LogRoot(string name, FileStream marker, string? notice) => (Name, _marker, Notice) = (name, marker, notice);

    /// <summary>The path as the user would write it.</summary>
    public string Name { get; }

    /// <summary>Why the logs are not where they were asked to be; null if they are.</summary>
    public string? Notice { get; }

    public static bool IsMarker(string name) => name.StartsWith(MarkerName, StringComparison.Ordinal);

    /// <summary>The folder that is asked for, and the one to fall back on.</summary>
    public static string[] Stems(string? asked) =>
        [Path.TrimEndingDirectorySeparator(asked ?? "log"), Path.Join(Path.GetTempPath(), $"runtests-log-{Environment.UserName}")];

    /// <summary>The names that are tried in turn: <c>log</c>, <c>log-2</c> and so on.</summary>
    public static IEnumerable<string> NamesFrom(string stem) => Enumerable.Range(1, MostRuns).Select(attempt => attempt == 1 ? stem : $"{stem}-{attempt}");

    public static LogRoot Claim(string? asked, string? suiteFolder)
    {
        var stems = Stems(asked);
        var (name, elsewhere) = (stems[0], stems[1]);
        if (suiteFolder is not null && !Path.GetRelativePath(suiteFolder, name).StartsWith("..", StringComparison.Ordinal) && !Path.IsPathRooted(Path.GetRelativePath(suiteFolder, name)))
        {
            return ClaimFirstFree(elsewhere, $"{name} would be inside the suite");
        }
        try
        {
            return ClaimFirstFree(name, null);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return asked is null
                ? ClaimFirstFree(elsewhere, $"{name} cannot be written to")
                : throw new UsageException($"cannot use the log folder {name}: {error.Message}");
        }
    }

    public void Dispose()
    {
        try
        {
            Record(_marker, Folders.Names(Name));
        }
        catch (IOException)
        {
            // The marker still says that everything here is ours, which is true.
        }
        _marker.Dispose();
    }

    private static LogRoot ClaimFirstFree(string stem, string? reason)
    {
        foreach (var name in NamesFrom(stem))
        {
            if (TryClaim(name, out var obstacle) is { } marker)
            {
                return new LogRoot(name, marker, reason is null ? null : $"Note: {reason}, so the logs are in {name}");
            }
            reason ??= $"{name} {obstacle}";
        }
        throw new UsageException($"{reason}, as do the next {MostRuns} names; choose another log folder with -o LOGDIR=");
    }

    private static FileStream? TryClaim(string name, out string obstacle)
    {
        var path = Path.Join(name, MarkerName);
        obstacle = "holds files that runtests did not make";
        Directory.CreateDirectory(name);
        if (!File.Exists(path) && Folders.Names(name).Any(entry => !IsMarker(entry)))
        {
            return null;
        }
        FileStream marker;
        try
        {
            marker = new FileStream(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None, bufferSize: 0);
        }
        catch (IOException) when (File.Exists(path))
        {
            obstacle = "is in use by another run";
            return null;
        }
        using var reader = new StreamReader(marker, leaveOpen: true);
        var ours = reader.ReadToEnd().Split('\n').ToHashSet();
        if (!ours.Contains(Everything) && Folders.Names(name).Any(entry => !IsMarker(entry) && !ours.Contains(entry)))
        {
            marker.Dispose();
            return null;
        }
        Record(marker, [Everything]);
        Folders.Empty(name, IsMarker);
        return marker;
    }

    private static void Record(FileStream marker, IEnumerable<string> names)
    {
        var bytes = Encoding.UTF8.GetBytes(string.Join('\n', names) + "\n");
        marker.Position = 0;
        marker.Write(bytes);
        marker.SetLength(bytes.Length);
    }
}
