using RunTests.Engine.Extension;
using RunTests.Format;

namespace RunTests.Engine.Commands;

/// <summary>Ends a command whose output runs away, before it fills the disk. Its output goes straight to files, so only their size can tell.</summary>
internal sealed class OutputGuard(TestRun run, Action stop)
{
    private static readonly TimeSpan s_interval = TimeSpan.FromSeconds(1);

    /// <summary>Why the command was stopped; null if it was not.</summary>
    public string? Overflow { get; private set; }

    /// <summary>Watches until the result is disposed of. A test that generates files moves as much as it likes.</summary>
    public Timer Watch() => new(_ => Look(), null, run.Test.Find("client", "generate") is null ? s_interval : Timeout.InfiniteTimeSpan, s_interval);

    private void Look()
    {
        string[] outputs = [run.StdoutPath, run.StderrPath, run.DataPath];
        if (Array.Find(outputs, path => path.Length > 0 && new FileInfo(path) is { Exists: true, Length: > Limits.Output }) is { } huge)
        {
            Overflow = $"{huge} is over the output size limit of {Limits.Describe(Limits.Output)}, so the test's processes were killed";
            stop();
        }
    }
}
