namespace RunTests.Servers.Processes.Posix;

/// <summary>
/// Threads that sleep in the system until a child ends. They are reused, and are not the thread
/// pool's, which the mocks need in order to answer those same children.
/// </summary>
internal sealed class Waiters : IDisposable
{
    private const int StackSize = 256 * 1024;

    // A monitor and not a BlockingCollection, which spins before it sleeps while the children need the processor.
    private readonly Queue<Action> _work = [];
    private int _idle;
    private bool _disposed;

    /// <summary>Runs a blocking call without waiting for any other.</summary>
    public void Run(Action wait)
    {
        lock (_work)
        {
            _work.Enqueue(wait);
            if (_idle >= _work.Count)
            {
                Monitor.Pulse(_work);
                return;
            }
        }
        new Thread(Work, StackSize) { IsBackground = true, Name = "child waiter" }.UnsafeStart();
    }

    public void Dispose()
    {
        lock (_work)
        {
            _disposed = true;
            Monitor.PulseAll(_work);
        }
    }

    private void Work()
    {
        while (Take() is { } wait)
        {
            wait();
        }
    }

    private Action? Take()
    {
        lock (_work)
        {
            _idle++;
            while (_work.Count == 0 && !_disposed)
            {
                Monitor.Wait(_work);
            }
            _idle--;
            return _work.TryDequeue(out var wait) ? wait : null;
        }
    }
}
