namespace RunTests.Proxy.Traffic;

/// <summary>The named events by which the scripts of one test wait for each other. A signal stays raised.</summary>
internal sealed class ScriptSignals
{
    private readonly Lock _lock = new();
    private readonly Dictionary<string, (int Place, int Times)> _raised = [];
    private TaskCompletionSource _news = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private volatile bool _isAbandoned;

    public void Raise(string name)
    {
        lock (_lock)
        {
            _raised[name] = _raised.TryGetValue(name, out var known)
                ? (known.Place, known.Times + 1)
                : (_raised.Count, 1);
            _news.SetResult();
            _news = new(TaskCreationOptions.RunContinuationsAsynchronously);
        }
    }

    /// <summary>Ends every wait, now and later, since the scripts can no longer go as they were written.</summary>
    public void Abandon()
    {
        _isAbandoned = true;
        Raise("");
    }

    /// <summary>How many signals were raised before this one first was; null if it never was.</summary>
    public int? PlaceOf(string name)
    {
        lock (_lock)
        {
            return _raised.TryGetValue(name, out var known) ? known.Place : null;
        }
    }

    /// <returns>False if the time ran out or the wait was cancelled.</returns>
    public async Task<bool> WaitAsync(string name, int times, TimeSpan longest, CancellationToken cancelled)
    {
        using var limit = CancellationTokenSource.CreateLinkedTokenSource(cancelled);
        limit.CancelAfter(longest);
        while (true)
        {
            Task news;
            lock (_lock)
            {
                if (_isAbandoned || _raised.GetValueOrDefault(name).Times >= times)
                {
                    return true;
                }
                news = _news.Task;
            }
            if (limit.IsCancellationRequested)
            {
                return false;
            }
            await news.WaitAsync(limit.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }
}
