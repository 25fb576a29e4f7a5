namespace RunTests.Servers.Processes.Posix;

/// <summary>Undoes what a parent has done to this process's signals.</summary>
public static class InheritedSignals
{
    /// <summary>
    /// A script starts a background job with SIGINT ignored, and the runtime then installs no handler for it.
    /// Call this before the first use of the console, which is when the runtime looks.
    /// </summary>
    public static unsafe void HeedInterrupt()
    {
        const nint ignored = 1;
        var action = stackalloc long[Libc.OpaqueLongs];
        if (!OperatingSystem.IsWindows() && Libc.SignalAction(Signals.Number("INT"), null, action) == 0 && *(nint*)action == ignored)
        {
            new Span<long>(action, Libc.OpaqueLongs).Clear();
            _ = Libc.SignalAction(Signals.Number("INT"), action, null);
        }
    }
}
