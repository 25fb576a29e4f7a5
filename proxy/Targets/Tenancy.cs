using RunTests.Proxy.Sites;
using RunTests.Servers.Hosting;

namespace RunTests.Proxy.Targets;

/// <summary>
/// A proxy that one test has to itself for many exchanges. One that crashes or stays unfit is replaced.
/// </summary>
internal sealed class Tenancy(Steward steward, Demand demand, RunContext run) : IAsyncDisposable
{
    private Lease? _lease;
    private Func<string> _log = () => "";

    public Lease Lease => _lease ?? throw new InvalidOperationException("no proxy is leased");

    public Site Site => Lease.Site;

    public Fitness Fitness => Lease.Fitness;

    /// <summary>Gets a proxy that is known to be fit: the same one, if it still is.</summary>
    public async Task RenewAsync()
    {
        await DisposeAsync();
        _lease = await steward.LeaseAsync(demand with { IsQuiet = false }, run, alone: true);
        _log = _lease.Station.Proxy.LogFromNow();
    }

    /// <summary>How the proxy has ended since the last renewal; null if it has not.</summary>
    public async Task<string?> CrashAsync() => Lease.Crash ??= await Lease.Station.Proxy.CrashAsync(Site.Route, _log);

    public async ValueTask DisposeAsync()
    {
        if (Interlocked.Exchange(ref _lease, null) is { } lease)
        {
            lease.Disturbed = true;
            await steward.ReleaseAsync(lease);
        }
    }
}
