namespace RunTests.Servers.Processes.Posix;

/// <summary>Undoes what a parent has done to this process's signals.</summary>
public static class InheritedSignals
{
    /// <summary>
    /// A script starts a background job with SIGINT ignored, and the runtime then installs no handler for it.
    /// Call this before the first use of the console, which is when the runtime looks.
    /// </summary>
    public static void HeedInterrupt() => RestoreDefault(Signals.Number("INT"), always: false);

    /// <summary>
    /// Exit statuses are lost if the runner's parent left SIGCHLD ignored, and also when the runner is
    /// process 1 of a container, where the runtime's handler reaps every child.
    /// </summary>
    internal static void KeepExitStatuses() =>
        RestoreDefault(OperatingSystem.IsLinux() ? 17 : 20, always: Environment.ProcessId == 1);

    /// <param name="always">Even if the signal has a handler, and not only if it is ignored.</param>
    private static unsafe void RestoreDefault(int signal, bool always)
    {
        const nint ignored = 1;
        var action = stackalloc long[Libc.OpaqueLongs];
        if (!OperatingSystem.IsWindows()
            && (always || (Libc.SignalAction(signal, null, action) == 0 && *(nint*)action == ignored)))
        {
            new Span<long>(action, Libc.OpaqueLongs).Clear();
            _ = Libc.SignalAction(signal, action, null);
        }
    }
}
