using RunTests.Engine.Logs;
using RunTests.Engine.Suites;

namespace RunTests.Runner.History;

/// <summary>Where history is kept: in the root of a run's log folder, which is never inside the suite.</summary>
internal static class HistoryPlace
{
    /// <summary>Named as a marker, so that it stays when the folder is emptied.</summary>
    private const string FileName = LogRoot.MarkerName + "-history";

    public static string In(string logFolder) => Path.Join(logFolder, FileName);

    /// <summary>Tells suites apart, as the same number means another test in each.</summary>
    public static string KeyOf(Suite suite) => suite is not FolderSuite { Folder: var folder }
        ? suite.Description
        : Path.TrimEndingDirectorySeparator(Path.GetFullPath(folder));

    /// <summary>
    /// The suite's newest history. A run whose log folder was taken or unusable has left it in another.
    /// </summary>
    public static RunHistory? Find(string? logFolder, Suite suite) =>
        LogRoot.Stems(logFolder)
            .SelectMany(stem => LogRoot.NamesFrom(stem).TakeWhile(Directory.Exists)
            .Select(In).OrderByDescending(File.GetLastWriteTimeUtc))
            .Select(path => RunHistory.Load(path, KeyOf(suite)))
            .FirstOrDefault(history => history is not null);
}
