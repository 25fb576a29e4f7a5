using System.Runtime.InteropServices;

namespace RunTests.Servers.Processes.Posix;

/// <summary>A child that leads its own process group, unless it is interactive.</summary>
/// <param name="killEscaped">Kills its descendants outside the group.</param>
/// <param name="released">Told when nothing of the group is left to kill.</param>
internal sealed unsafe class PosixChild(int id, Action killEscaped, Action<PosixChild> released) : IChildProcess
{
    private readonly TaskCompletionSource<ProcessExit> _exited = new(
        TaskCreationOptions.RunContinuationsAsynchronously);

    // Once the child is reaped its id may go to a stranger, so reaping and signalling exclude each other.
    private readonly Lock _gate = new();
    private bool _reaped;
    private bool _groupGone;

    public int Id => id;

    public Task<ProcessExit> Exited => _exited.Task;

    public void Signal(string name)
    {
        lock (_gate)
        {
            _ = _reaped ? 0 : Libc.Kill(id, Signals.Number(name));
        }
    }

    public void KillTree()
    {
        KillGroup();
        killEscaped();
    }

    public void Dispose() => KillGroup();

    /// <summary>Blocks until the child has ended, and completes <see cref="Exited"/>.</summary>
    public void Wait()
    {
        const int byId = 1, exited = 4;
        var leaveUnreaped = OperatingSystem.IsLinux() ? 0x1000000 : 0x20;
        var buffer = stackalloc long[Libc.OpaqueLongs];
        while (Libc.WaitId(byId, id, buffer, exited | leaveUnreaped) != 0
            && Marshal.GetLastPInvokeError() == Libc.Interrupted)
        {
        }

        int status, error;
        bool groupGone;
        lock (_gate)
        {
            error = Libc.Wait4(id, out status, 0, buffer) == id ? 0 : Marshal.GetLastPInvokeError();
            _reaped = true;
            groupGone = _groupGone |= Libc.Kill(-id, 0) != 0;
        }
        if (error == 0)
        {
            _exited.SetResult(new ProcessExit((status >> 8) & 0xff, status & 0x7f, CpuTime((nint*)buffer)));
        }
        else
        {
            _exited.SetException(
                new IOException($"cannot learn how process {id} ended: {Marshal.GetPInvokeErrorMessage(error)}"));
        }
        if (groupGone)
        {
            released(this);
        }
    }

    /// <summary><c>struct rusage</c> starts with user and system time, each as seconds and microseconds.</summary>
    private static TimeSpan CpuTime(nint* usage) =>
        TimeSpan.FromSeconds(usage[0] + usage[2], microseconds: (int)usage[1] + (int)usage[3]);

    private void KillGroup()
    {
        lock (_gate)
        {
            if (_groupGone)
            {
                return;
            }
            if (!_reaped)
            {
                _ = Libc.Kill(id, Libc.SigKill);
            }

            // An id is not reused while its group has members, so a new process with this id means that ours are gone.
            if (!_reaped || Libc.Kill(id, 0) != 0)
            {
                _ = Libc.Kill(-id, Libc.SigKill);
            }
            _groupGone = true;
        }
        released(this);
    }
}
