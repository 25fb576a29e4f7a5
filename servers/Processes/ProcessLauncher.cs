using RunTests.Servers.Processes.Posix;
using RunTests.Servers.Processes.Windows;

namespace RunTests.Servers.Processes;

/// <summary>Chooses the side of the seam.</summary>
public static class ProcessLauncher
{
    /// <param name="scratch">A folder of the run's own, to be removed if the runner dies. Windows leaves it.</param>
    /// <param name="interrupted">Once it has fired, killing one child's tree may kill those of all.</param>
    public static IProcessLauncher Create(string? scratch = null, CancellationToken interrupted = default) =>
        OperatingSystem.IsWindows() ? new WindowsLauncher() : new PosixLauncher(scratch, interrupted);
}
