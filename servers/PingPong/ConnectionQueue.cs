namespace RunTests.Servers.PingPong;

/// <summary>
/// Lets each server work on one connection at a time, in order of arrival. A client may open its
/// next connection before the last words on the previous one have been read, and the transcript
/// must not depend on which is read first.
/// </summary>
internal sealed class ConnectionQueue
{
    private readonly Lock _lock = new();
    private readonly Dictionary<string, Task> _lastInLine = [];

    public async Task TakeAsync(string server, Func<Task> serve)
    {
        var finished = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        Task ahead;
        lock (_lock)
        {
            ahead = _lastInLine.GetValueOrDefault(server, Task.CompletedTask);
            _lastInLine[server] = finished.Task;
        }
        try
        {
            await ahead;
            await serve();
        }
        finally
        {
            finished.SetResult();
        }
    }
}
