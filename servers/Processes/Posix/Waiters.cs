using System.Collections.Concurrent;

namespace RunTests.Servers.Processes.Posix;

/// <summary>
/// Threads that sleep in the system until a child ends. They are reused, and are not the thread
/// pool's, which the mocks need in order to answer those same children.
/// </summary>
internal sealed class Waiters : IDisposable
{
    private const int StackSize = 256 * 1024;

    private readonly BlockingCollection<Action> _work = [];
    private int _idle;

    /// <summary>Runs a blocking call without waiting for any other.</summary>
    public void Run(Action wait)
    {
        if (Interlocked.Decrement(ref _idle) < 0)
        {
            Interlocked.Increment(ref _idle);
            new Thread(Work, StackSize) { IsBackground = true, Name = "child waiter" }.UnsafeStart();
        }
        _work.Add(wait);
    }

    public void Dispose() => _work.CompleteAdding();

    private void Work()
    {
        foreach (var wait in _work.GetConsumingEnumerable())
        {
            wait();
            Interlocked.Increment(ref _idle);
        }
    }
}
