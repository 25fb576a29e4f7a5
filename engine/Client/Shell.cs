using RunTests.Format;
using RunTests.Servers.Hosting;
using RunTests.Servers.Processes;

namespace RunTests.Engine.Client;

/// <summary>Runs command lines in a test's folders, with a shell only if the line needs one.</summary>
internal sealed class Shell(
    IProcessLauncher launcher, Workspace workspace, IReadOnlyDictionary<string, string> environment,
    CancellationToken cancelled)
{
    /// <summary>The log file for what a shell and the earlier commands of a line write to standard error.</summary>
    public const string ShellErrors = "shell-stderr";

    public static string Path { get; } = OperatingSystem.IsWindows() ? "sh" : "/bin/sh";

    /// <summary>The CPU time of all that has run.</summary>
    public TimeSpan CpuTime { get; private set; }

    /// <summary>Runs a line. The streams are files in the log folder.</summary>
    /// <param name="lastOnly">
    /// The streams are those of the line's last command, as if they were written after it. Tests with a pipe or their
    /// own redirection rely on that.
    /// </param>
    /// <exception cref="OperationCanceledException">Time ran out, and the process tree has been killed.</exception>
    public Task<ProcessExit> RunAsync(
        string line, string? input, string? output, string error, bool lastOnly = false,
        IReadOnlyDictionary<string, string>? variables = null)
    {
        // A missing program is left to the shell too: tests count on its exit code and its message.
        var words = ShellWords.Split(line) is { } split && Exists(workspace.Resolve(split[0])) ? split : null;
        if (words is null && OperatingSystem.IsWindows() && ToolBox.InPath(Path) is null)
        {
            throw new NoShellException();
        }
        var spec = new ProcessSpec(words ?? [Path, "-c", line], variables ?? environment, workspace.WorkingDirectory);
        if (words is null && lastOnly)
        {
            return WaitAsync(spec with
            {
                Arguments = [Path, "-c", Redirected(line, input, output, error)],
                Error = workspace.LogFile(ShellErrors),
            });
        }
        return WaitAsync(spec with
        {
            Input = input is null ? null : workspace.LogFile(input),
            Output = output is null ? null : workspace.LogFile(output),
            Error = workspace.LogFile(error),
        });
    }

    public Task<ProcessExit> RunAtTerminalAsync(string line, IReadOnlyDictionary<string, string> variables) =>
        WaitAsync(new ProcessSpec([Path, "-c", line], variables, workspace.WorkingDirectory) { Interactive = true });

    public string Redirected(string line, string? input, string? output, string error)
    {
        var log = Latin1.FromSystem(workspace.LogName);
        var from = input is null ? "" : $" <{log}/{input}";
        var to = output is null ? "" : $" > {log}/{output}";
        return $"{line}{from}{to} 2> {log}/{error}";
    }

    private static bool Exists(string program) =>
        File.Exists(program) || (OperatingSystem.IsWindows() && File.Exists($"{program}.exe"));

    private async Task<ProcessExit> WaitAsync(ProcessSpec spec)
    {
        cancelled.ThrowIfCancellationRequested();
        using var child = launcher.Start(spec);
        ProcessExit exit;
        await using (cancelled.Register(child.KillTree))
        {
            exit = await child.Exited;
        }
        CpuTime += exit.CpuTime;
        cancelled.ThrowIfCancellationRequested();
        return exit;
    }
}

/// <summary>A line needs a shell, and Windows has none of its own. The message is the reason for the skip.</summary>
internal sealed class NoShellException() : IOException("no sh (it comes with Git for Windows and MSYS2)");
