using System.Collections.Concurrent;

namespace RunTests.Proxy.Backends;

/// <summary>The named events by which the scripts of one test wait for each other. A signal stays raised.</summary>
public sealed class ScriptSignals
{
    private readonly ConcurrentDictionary<string, TaskCompletionSource> _signals = new();

    public void Raise(string name) => Named(name).TrySetResult();

    /// <returns>False if the time ran out or the wait was cancelled.</returns>
    public async Task<bool> WaitAsync(string name, TimeSpan patience, CancellationToken cancelled)
    {
        var raised = Named(name).Task;
        await raised.WaitAsync(patience, cancelled).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        return raised.IsCompleted;
    }

    private TaskCompletionSource Named(string name) => _signals.GetOrAdd(name, _ => new(TaskCreationOptions.RunContinuationsAsynchronously));
}
