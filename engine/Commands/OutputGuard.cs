using RunTests.Engine.Extension;
using RunTests.Format;

namespace RunTests.Engine.Commands;

/// <summary>
/// Ends a test whose output runs away, before it fills the disk.
/// Output goes straight to files, so only their size can tell.
/// </summary>
internal sealed class OutputGuard(TestRun run, Action stop)
{
    /// <summary>A trace is several times the size of what it traces.</summary>
    private const long TraceFactor = 8;

    private static readonly TimeSpan s_interval = TimeSpan.FromSeconds(1);

    /// <summary>Why the test was stopped; null if it was not.</summary>
    public string? Overflow { get; private set; }

    /// <summary>
    /// Watches until the result is disposed of. A test that generates files moves as much as it likes.
    /// </summary>
    public Timer Watch() =>
        new(_ => Look(), null, run.Test.Find("client", "generate") is null ? s_interval : Timeout.InfiniteTimeSpan,
            s_interval);

    private static bool IsHuge(FileInfo file) =>
        file is { Exists: true, Length: > Limits.Output }
        && (!file.Name.StartsWith("trace", StringComparison.Ordinal) || file.Length > Limits.Output * TraceFactor);

    private void Look()
    {
        try
        {
            var number = run.Test.Number;
            string[] streams =
            [
                $"stdout{number}", $"stderr{number}", $"curl{number}.out", $"trace{number}", "shell-", "precheck-",
                "postcheck-", "edit-",
            ];
            var files = new DirectoryInfo(run.Workspace.LogDirectory).EnumerateFiles()
                .Where(file => streams.Any(start => file.Name.StartsWith(start, StringComparison.Ordinal)));
            if (files.FirstOrDefault(IsHuge) is { } huge)
            {
                var limit = Limits.Describe(Limits.Output);
                Overflow =
                    $"{huge.FullName} is over the output size limit of {limit}, so the test's processes were killed";
                stop();
            }
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // The test has removed its log folder, and will fail for that.
        }
    }
}
