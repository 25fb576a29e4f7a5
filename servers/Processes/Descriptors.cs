using RunTests.Servers.Processes.Posix;

namespace RunTests.Servers.Processes;

/// <summary>The system's bound on the files and sockets that this process has open.</summary>
public static class Descriptors
{
    /// <summary>What <c>ulimit -n</c> shows; null where there is no such bound.</summary>
    public static int? Limit
    {
        get
        {
            var openFiles = OperatingSystem.IsLinux() ? 7 : 8;
            return !OperatingSystem.IsWindows()
                && Libc.GetLimit(openFiles, out var limit) == 0 && limit.Soft < int.MaxValue
                ? (int)limit.Soft
                : null;
        }
    }
}
