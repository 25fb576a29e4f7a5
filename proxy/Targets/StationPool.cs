using System.Diagnostics;
using RunTests.Proxy.Sites;

namespace RunTests.Proxy.Targets;

/// <summary>
/// Hands running proxies to tests. It starts another copy only for a free core, or when that saves more time than a
/// start takes, so a high <c>-j</c> does not cost a start for each slot.
/// </summary>
/// <param name="mayGrow">More than one copy can run at a time.</param>
internal sealed class StationPool(bool mayGrow) : IAsyncDisposable
{
    private static readonly TimeSpan s_shortestWait = TimeSpan.FromMilliseconds(25);

    private readonly Lock _lock = new();
    private readonly List<Entry> _entries = [];
    private readonly HashSet<string> _starting = [];
    private readonly List<(string Kind, Demand Demand)> _queue = [];
    private TaskCompletionSource _news = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private TimeSpan _startTime;
    private int _starts;

    public int Starts => _starts;

    private TimeSpan StartCost => _startTime + s_shortestWait;

    /// <summary>Waits for a proxy to itself, or else, if it may, joins tests that are open to company.</summary>
    /// <param name="mayJoin">
    /// It is asked anew after each wait, since another test may have found out what it needs.
    /// </param>
    /// <param name="kind">Equal for proxies that were started in the same way, and empty for the usual one.</param>
    public async Task<Lease> AcquireAsync(
        string kind, Setup setup, Demand demand, Func<bool> mayJoin, Func<Task<Station>> start,
        CancellationToken cancelled)
    {
        if (await QueueAsync(kind, setup, demand, mayJoin, cancelled) is { } lease)
        {
            return lease;
        }
        try
        {
            var clock = Stopwatch.StartNew();
            var entry = new Entry(kind, await start());
            lock (_lock)
            {
                (_startTime, _starts) = (clock.Elapsed, _starts + 1);
                _entries.Add(entry);
                return entry.Add(setup, demand.Mark);
            }
        }
        finally
        {
            Change(() => _starting.Remove(kind));
        }
    }

    /// <summary>Lets other tests join, now that the proxy is known to be fit.</summary>
    public void Open(Lease lease) => Change(() => lease.IsOpen = true);

    /// <summary>The tests that have shared the proxy with this one so far.</summary>
    public List<Lease> CompanyOf(Lease lease)
    {
        lock (_lock)
        {
            return [.. lease.Company];
        }
    }

    public async Task ReleaseAsync(Lease lease)
    {
        var ends = false;
        Change(() =>
        {
            var entry = _entries.First(entry => entry.Station == lease.Station);
            entry.Users.Remove(lease);
            lease.Company.Clear();
            ends = lease.Station.IsRetired && entry.Users.Count == 0 && _entries.Remove(entry);
        });
        if (ends)
        {
            await lease.Station.DisposeAsync();
        }
    }

    public async ValueTask DisposeAsync()
    {
        await Task.WhenAll(_entries.Select(entry => entry.Station.DisposeAsync().AsTask()));
        _entries.Clear();
    }

    /// <returns>Null if the caller is to start a copy.</returns>
    private async Task<Lease?> QueueAsync(
        string kind, Setup setup, Demand demand, Func<bool> mayJoin, CancellationToken cancelled)
    {
        lock (_lock)
        {
            _queue.Add((kind, demand));
        }
        try
        {
            while (true)
            {
                Task news;
                var joins = mayJoin();
                lock (_lock)
                {
                    var running = _entries.FindAll(entry => entry.Kind == kind);
                    if ((running.Find(entry => joins && entry.Admits(setup, demand.Mark))
                        ?? running.Find(entry => entry.Users.Count == 0)) is { } found)
                    {
                        return found.Add(setup, demand.Mark);
                    }
                    if ((running.Count == 0 || (mayGrow && PaysToGrow(kind, running))) && _starting.Add(kind))
                    {
                        return null;
                    }
                    news = _news.Task;
                }
                await news.WaitAsync(mayGrow ? StartCost : Timeout.InfiniteTimeSpan, cancelled)
                    .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
                cancelled.ThrowIfCancellationRequested();
            }
        }
        finally
        {
            lock (_lock)
            {
                _queue.Remove((kind, demand));
            }
        }
    }

    private bool PaysToGrow(string kind, List<Entry> running)
    {
        // The queued tests that want a copy to themselves would spread their pauses over one more.
        var pauses = _queue.Where(queued => queued.Kind == kind && !queued.Demand.PrefersSharing)
            .Aggregate(TimeSpan.Zero, (sum, queued) => sum + queued.Demand.Wait);
        return (kind.Length == 0 && running.Count < Environment.ProcessorCount)
            || running.TrueForAll(entry => entry.Held.Elapsed >= StartCost)
            || (pauses / running.Count) - (pauses / (running.Count + 1)) >= StartCost;
    }

    private void Change(Action change)
    {
        lock (_lock)
        {
            change();
            _news.SetResult();
            _news = new(TaskCreationOptions.RunContinuationsAsynchronously);
        }
    }

    private sealed record Entry(string Kind, Station Station)
    {
        public List<Lease> Users { get; } = [];

        /// <summary>Since it was last free.</summary>
        public Stopwatch Held { get; } = new();

        public bool Admits(Setup setup, string mark) =>
            Users.Count > 0 && !Station.IsRetired && Users.TrueForAll(user =>
            user.IsOpen && user.Mark != mark && user.Fitness == Station.FitnessOf(setup) && !user.Fitness.IsInDoubt);

        public Lease Add(Setup setup, string mark)
        {
            var lease = new Lease(Station, setup, mark) { IsOpen = Users.Count > 0 };
            lease.Company.AddRange(Users);
            Users.ForEach(user => user.Company.Add(lease));
            Users.Add(lease);
            if (Users.Count == 1)
            {
                Held.Restart();
            }
            return lease;
        }
    }
}
