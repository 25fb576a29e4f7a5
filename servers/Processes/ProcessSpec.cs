namespace RunTests.Servers.Processes;

/// <summary>
/// All that a child gets. Nothing is inherited from the runner's own state. The arguments and the
/// environment are bytes (see <see cref="Format.Latin1"/>); the folder and file names are system strings.
/// </summary>
/// <param name="Arguments">
/// The program first. With a slash it is a path from the working folder; without, it is looked up in the given PATH.
/// </param>
public sealed record ProcessSpec(
    IReadOnlyList<string> Arguments, IReadOnlyDictionary<string, string> Environment, string WorkingDirectory)
{
    /// <summary>The absolute path of the file on standard input; null for the null device.</summary>
    public string? Input { get; init; }

    /// <summary>The absolute path of a file to create or empty for standard output; null for the null device.</summary>
    public string? Output { get; init; }

    /// <summary>Like <see cref="Output"/>, and may name the same file.</summary>
    public string? Error { get; init; }

    /// <summary>The child shares the runner's terminal and standard streams, as a debugger must.</summary>
    public bool Interactive { get; init; }
}

/// <summary>How a child ended: with a code, or by a signal when <paramref name="Signal"/> is not 0.</summary>
public readonly record struct ProcessExit(int Code, int Signal, TimeSpan CpuTime);

/// <summary>A running child. Disposing it kills whatever is left of its process group.</summary>
public interface IChildProcess : IDisposable
{
    int Id { get; }

    Task<ProcessExit> Exited { get; }

    /// <summary>
    /// Kills the child and all its descendants, also those that became daemons. Too costly for every test.
    /// </summary>
    void KillTree();

    /// <summary>
    /// Sends one of <see cref="Signals.Names"/> to the child alone. Windows has no signals, and ends the child.
    /// </summary>
    void Signal(string name);
}

/// <summary>The seam between the runner and the system. Disposing it ends every process that it started.</summary>
public interface IProcessLauncher : IDisposable
{
    /// <exception cref="IOException">The program could not be started; the message says why.</exception>
    IChildProcess Start(ProcessSpec spec);
}
