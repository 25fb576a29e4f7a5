using System.Collections.Concurrent;
using RunTests.Engine.Extension;
using RunTests.Format;
using RunTests.Proxy.Sites;
using RunTests.Servers.Hosting;

namespace RunTests.Proxy.Targets;

/// <summary>
/// Gives each test a proxy that is known to forward and to have got over earlier tests. Only an unfit one is restarted.
/// </summary>
internal sealed class Steward(Target target) : IAsyncDisposable
{
    private const int LogShown = 2048;

    private static readonly TimeSpan s_recoveryTime = TimeSpan.FromMilliseconds(300);

    private readonly StationPool _pool = new(mayGrow: target.Profile.Remote is null);
    private readonly Survey _survey = new(target);
    private readonly ConcurrentDictionary<Setup, bool> _expected = new() { [Setup.Plain] = true };
    private readonly ConcurrentDictionary<Setup, UnfitException> _unproven = new();
    private readonly ConcurrentDictionary<Setup, bool> _unprovable = new();
    private int _restarts;

    public Target Target => target;

    public IEnumerable<string> Notes => _survey.Notes.Concat(_pool.Starts == 0 || IsRemote ? [] :
    [
        $"Target: started {Times(_pool.Starts)}, and found unfit {Times(_restarts)}",
    ]);

    private bool IsRemote => target.Profile.Remote is not null;

    /// <summary>
    /// Says beforehand that a test will come, so that one process can serve its setup beside the others.
    /// </summary>
    public void Expect(Demand demand)
    {
        if (target.Profile.Resolve(demand.Setup) is var setup && !target.Profile.IsTried && target.Profile.Joins(setup))
        {
            _expected[setup] = true;
        }
    }

    /// <summary>The lease must be released.</summary>
    /// <exception cref="UnfitException">The proxy does not forward, or lacks what its profile declares.</exception>
    /// <exception cref="SkipException">It lacks something that the test needs.</exception>
    /// <exception cref="ServerStartException">It did not start.</exception>
    public async Task<Lease> LeaseAsync(Demand demand, RunContext run, bool alone = false)
    {
        var setup = target.Profile.Resolve(demand.Setup);
        var additions = target.Additions(demand);
        var joins = additions.Count == 0 && (target.Profile.IsTried || _expected.ContainsKey(setup));
        var kind = additions.Count > 0 ? Site.Unique() : joins ? "" : setup.Name;
        List<Setup> setups = joins ? [.. _expected.Keys.OrderBy(known => known.Name, StringComparer.Ordinal)] : [setup];
        while (true)
        {
            var shares = !alone && (IsRemote ? demand.IsSociable : demand.PrefersSharing);
            var lease = await _pool.AcquireAsync(
                kind, setup, demand, () => _survey.Knows(demand) && shares, StartAsync, run.Interrupted);
            var isReady = false;
            try
            {
                lease.Station.IsRetired |= additions.Count > 0;
                if (lease.IsOpen)
                {
                    await _survey.LookForCacheAsync(demand, lease);
                }
                isReady = lease.IsOpen || await PrepareAsync(lease, demand);
            }
            finally
            {
                await (isReady ? Task.CompletedTask : _pool.ReleaseAsync(lease));
            }
            if (isReady)
            {
                if (shares && additions.Count == 0)
                {
                    _pool.Open(lease);
                }
                return lease;
            }
        }

        async Task<Station> StartAsync()
        {
            var isGeneral = additions.Count == 0;
            try
            {
                return await Station.StartAsync(target, setups, additions, run);
            }
            catch (Exception error) when (isGeneral
                && (error is ServerStartException or TestFormatException
                    || (error is ServerUnavailableException && joins)))
            {
                // The user asked for this proxy, so a run without it must not end as a success.
                var message = error is TestFormatException mistake
                    ? string.Join('\n', mistake.Diagnostic.Render())
                    : error.Message;
                throw new ServerStartException(message, (error as ServerStartException)?.Log ?? "") { StopsRun = true };
            }
        }
    }

    /// <summary>
    /// Whether what a test saw may be the doing of another test that used the proxy at the same time.
    /// </summary>
    public bool IsInDoubt(Lease lease, bool hasMisses) => _pool.CompanyOf(lease) is { Count: > 0 } company
        && (lease.Crash is not null || lease.Stage?.Backends.IsInDoubt == true
            || ((hasMisses || lease.Disturbed)
                && company.Exists(other => other.Disturbed || other.Stage?.Backends.Disturbed == true)));

    public Task ReleaseAsync(Lease lease)
    {
        lease.Fitness.IsInDoubt |= lease.Disturbed || lease.Crash is not null;
        if (lease.Crash is not null && !IsRemote && !lease.Station.IsRetired)
        {
            Retire(lease);
        }
        return _pool.ReleaseAsync(lease);
    }

    public ValueTask DisposeAsync() => _pool.DisposeAsync();

    private static string Times(int count) => count == 1 ? "1 time" : $"{count} times";

    /// <summary>A test of HTTP/1.1 says nothing about a side on which the proxy speaks only HTTP/2.</summary>
    private static void RequireVersions(Demand demand, Fitness fitness)
    {
        if (fitness.AcceptsOnlyHttp2 && !demand.Setup.Has("http2"))
        {
            throw new SkipException("the target does not accept HTTP/1.1 from clients");
        }
        if (fitness.ForwardsInHttp2 && demand.Setup.Http2Backend is null && !demand.SuitsHttp2Backends())
        {
            throw new SkipException("the target does not speak HTTP/1.1 to backends");
        }
    }

    /// <returns>False if the proxy is unfit, and another must be started.</returns>
    private async Task<bool> PrepareAsync(Lease lease, Demand demand)
    {
        var fitness = lease.Fitness;
        var log = lease.Station.Proxy.LogFromNow();
        if (!fitness.IsProven && !fitness.IsInDoubt)
        {
            await ProveAsync(lease, demand, log);
        }
        if (!await RecoversAsync(lease, demand))
        {
            return false;
        }
        RequireVersions(demand, fitness);
        await _survey.RequireAsync(demand, lease);
        await _survey.LookForCacheAsync(demand, lease);
        if (fitness.IsProven && !demand.IsQuiet)
        {
            await fitness.FreshenAsync();
        }
        fitness.IsInDoubt &= fitness.IsProven;
        return await RecoversAsync(lease, demand);
    }

    private async Task ProveAsync(Lease lease, Demand demand, Func<string> log)
    {
        var setup = target.Profile.IsTried ? Setup.Plain : lease.Site.Setup;
        var isRequired = (demand.NeedsProof && demand.Configuration.Count == 0) || IsRemote;
        if (isRequired && _unproven.TryGetValue(setup, out var known))
        {
            throw known;
        }
        var mayWait = isRequired || demand.Configuration.Count > 0 || !_unprovable.ContainsKey(setup);
        if (!mayWait || await lease.Fitness.ProveAsync(target.Patience / (isRequired ? 2 : 5)))
        {
            return;
        }
        if (!isRequired)
        {
            _unprovable.TryAdd(demand.Configuration.Count == 0 ? setup : new Setup([Site.Unique()]), true);
            return;
        }
        var where = lease.Site.Route.IsReverse ? $"forward every path to {string.Join(", ", lease.Site.Forwarded)}"
            : IsRemote ? "act as a forward proxy, since no --backend-ports are given"
            : "act as a forward proxy";
        var logged = log() is { Length: > 0 } text ? $"It logged:\n{text[Math.Max(0, text.Length - LogShown)..]}" : "";
        throw _unproven.GetOrAdd(setup, new UnfitException("the proxy forwards at all", lease.Fitness.Trouble)
        {
            Advice = $"No test can say anything about a proxy that does not forward. It must {where}.\n{logged}",
            IsGeneral = setup == Setup.Plain,
        });
    }

    private async Task<bool> RecoversAsync(Lease lease, Demand demand)
    {
        var fitness = lease.Fitness;
        var longest = IsRemote ? 6 * target.Patience : s_recoveryTime;
        if (!fitness.IsInDoubt
            || (fitness.IsProven && await fitness.RecoversAsync(!IsRemote || demand.NeedsEveryBackend, longest)))
        {
            return true;
        }
        if (IsRemote)
        {
            throw new UnfitException("the proxy gets over an earlier test", fitness.Trouble)
            {
                Advice = $"It has not recovered in {longest.TotalSeconds} seconds, and the runner cannot restart it.\n",
                IsGeneral = true,
            };
        }
        Retire(lease);
        return false;
    }

    private void Retire(Lease lease)
    {
        lease.Station.IsRetired = true;
        Interlocked.Increment(ref _restarts);
    }
}
