using RunTests.Engine.Extension;
using RunTests.Engine.Logs;
using RunTests.Engine.Results;
using RunTests.Format;

namespace RunTests.Engine.Execution;

/// <summary>
/// Writes what is only in memory to the log folder, and saves that folder before the next test empties it.
/// </summary>
internal static class LogKeeper
{
    public const string FolderName = "kept";

    private const int LargestKept = 16 * 1024 * 1024;
    private const int LargestShown = 256 * 1024;

    public static void WritePreprocessed(TestRun run, IEnumerable<SourceLine> lines)
    {
        if (run.Workspace.LogFile($"test{run.Test.Number}") is var path && !Path.Exists(path))
        {
            run.Test.Bulks.Write(path, lines.Select(line => line.Text));
        }
    }

    /// <summary>Copies the test's files to a folder of their own, and adds its name to the result.</summary>
    public static TestResult Keep(
        TestRun run, RunSession session, TestResult result, IEnumerable<SourceLine> preprocessed)
    {
        try
        {
            run.WriteTranscripts();
            WritePreprocessed(run, preprocessed);
            File.WriteAllBytes(run.Workspace.LogFile("commands.log"), Latin1.Bytes(run.CommandLine + "\n"));
            var name = string.Concat(
                result.Test.Id.ToString().Select(c => char.IsAsciiLetterOrDigit(c) || c == '.' ? c : '-'));
            var folder = Path.Join(session.Logs.Name, FolderName, name);
            var files = new DirectoryInfo(run.Workspace.LogDirectory)
                .GetFiles().Where(file => !LogRoot.IsMarker(file.Name))
                .OrderBy(file => file.Name, StringComparer.Ordinal).ToList();
            lock (session.Logs)
            {
                session.Logs.Ledger.Keep(FolderName);
                Directory.CreateDirectory(folder);
                Folders.Empty(folder, _ => false);

                // An empty file may be a named pipe, which would block whoever opens it.
                files.FindAll(file => file.Length == 0)
                    .ForEach(file => File.WriteAllBytes(Path.Join(folder, file.Name), []));
                files.FindAll(file => file.Length is > 0 and <= LargestKept)
                    .ForEach(file => file.CopyTo(Path.Join(folder, file.Name)));
            }
            var shown = session.Options.ShowLogs && result.Verdict == Verdict.Failed
                ? files.Where(file =>
                    file.Length > 0 && file.Name != TestRun.MemoryLogName && file.Name != $"test{run.Test.Number}")
                : [];
            return result with
            {
                LogDirectory = Latin1.FromSystem(folder),
                Logs =
                [
                    .. shown.Select(file => (Latin1.FromSystem(file.Name), Excerpt.Of(file.FullName, LargestShown))),
                ],
            };
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return result with
            {
                Notes = [.. result.Notes, Latin1.FromSystem($" the log files could not be kept: {error.Message}")],
            };
        }
    }
}
