namespace RunTests.Servers.Processes.Posix;

/// <summary>Starts children on Linux and macOS, and sees to it that none outlives the run.</summary>
internal sealed class PosixLauncher(string? scratch, CancellationToken interrupted) : IProcessLauncher
{
    private readonly Marks _marks = new();
    private readonly Waiters _waiters = new();
    private readonly HashSet<PosixChild> _children = [];
    private readonly Lock _gate = new();
    private Watchdog? _watchdog;
    private bool _disposed;
    private bool _swept;

    public IChildProcess Start(ProcessSpec spec)
    {
        // Held throughout, so that no child can start behind the back of Dispose.
        lock (_gate)
        {
            if (_disposed)
            {
                throw ProgramSearch.CannotStart(spec, "the run is ending");
            }
            if (_watchdog is null || Environment.ProcessId == 1)
            {
                InheritedSignals.KeepExitStatuses();
            }
            _watchdog ??= new Watchdog(_marks, scratch);

            var mark = _marks.Next();
            var child = new PosixChild(Spawn.Start(spec, mark), () => KillMarked(mark), Release);
            lock (_children)
            {
                _children.Add(child);
                _watchdog.Watch(child.Id);
            }
            _waiters.Run(child.Wait);
            return child;
        }
    }

    public void Dispose()
    {
        lock (_gate)
        {
            if (_disposed)
            {
                return;
            }
            _disposed = true;
        }
        PosixChild[] left;
        lock (_children)
        {
            left = [.. _children];
            _children.Clear();
        }
        Array.ForEach(left, child => child.Dispose());
        if (_watchdog is not null)
        {
            _marks.KillRun();
            _watchdog.Dispose();
        }
        _waiters.Dispose();
    }

    /// <summary>After an interrupt every slot asks at once, and one search of the processes serves them all.</summary>
    private void KillMarked(ulong mark)
    {
        if (!interrupted.IsCancellationRequested)
        {
            Marks.Kill(mark);
        }
        else if (!Interlocked.Exchange(ref _swept, true))
        {
            _marks.KillRun();
        }
    }

    private void Release(PosixChild child)
    {
        lock (_children)
        {
            if (_children.Remove(child))
            {
                _watchdog!.Forget(child.Id);
            }
        }
    }
}
