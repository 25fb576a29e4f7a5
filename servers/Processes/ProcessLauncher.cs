using RunTests.Servers.Processes.Posix;
using RunTests.Servers.Processes.Windows;

namespace RunTests.Servers.Processes;

/// <summary>Chooses the side of the seam.</summary>
public static class ProcessLauncher
{
    /// <param name="scratch">A folder of the run's own, to be removed if the runner dies. Windows leaves it.</param>
    public static IProcessLauncher Create(string? scratch = null) => OperatingSystem.IsWindows() ? new WindowsLauncher() : new PosixLauncher(scratch);
}
