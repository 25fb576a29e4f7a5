using RunTests.Servers.Processes.Posix;
using RunTests.Servers.Processes.Windows;

namespace RunTests.Servers.Processes;

/// <summary>Chooses the side of the seam.</summary>
public static class ProcessLauncher
{
    public static IProcessLauncher Create() => OperatingSystem.IsWindows() ? new WindowsLauncher() : new PosixLauncher();
}
