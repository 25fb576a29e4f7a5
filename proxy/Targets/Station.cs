using RunTests.Format;
using RunTests.Proxy.Backends;
using RunTests.Proxy.Client;
using RunTests.Proxy.Sites;
using RunTests.Servers.Hosting;

namespace RunTests.Proxy.Targets;

/// <summary>One running proxy, with the backends of each setup that it serves.</summary>
internal sealed class Station : IAsyncDisposable
{
    private readonly List<BackendPool> _pools = [];
    private readonly Dictionary<Setup, (Site Site, Fitness Fitness)> _sites = [];
    private readonly Target _target;

    private Station(Target target) => _target = target;

    public IProxy Proxy { get; private set; } = null!;

    /// <summary>It is not to serve another test.</summary>
    public bool IsRetired { get; set; }

    /// <summary>A test told it to stop.</summary>
    public bool WasDrained { get; private set; }

    /// <param name="additions">A test's own configuration, by place.</param>
    public static async Task<Station> StartAsync(
        Target target, IReadOnlyList<Setup> setups, IReadOnlyDictionary<string, Section> additions, RunContext run)
    {
        var station = new Station(target);
        try
        {
            await station.LaunchAsync(setups, additions, run);
            return station;
        }
        catch
        {
            station._pools.ForEach(pool => pool.Dispose());
            throw;
        }
    }

    public Site SiteOf(Setup setup)
    {
        var site = Find(setup).Site;
        return site with
        {
            Setup = setup,
            Route = site.Route with { Protocol = _target.Vocabulary.ClientProtocol(setup) },
        };
    }

    public Fitness FitnessOf(Setup setup) => Find(setup).Fitness;

    public async ValueTask DisposeAsync()
    {
        await Proxy.DisposeAsync();
        _pools.ForEach(pool => pool.Dispose());
    }

    /// <summary>A target without a profile does all that it can on its one port.</summary>
    private (Site Site, Fitness Fitness) Find(Setup setup) => _sites[_target.Profile.IsTried ? Setup.Plain : setup];

    private async Task LaunchAsync(
        IReadOnlyList<Setup> setups, IReadOnlyDictionary<string, Section> additions, RunContext run)
    {
        var (profile, vocabulary) = (_target.Profile, _target.Vocabulary);
        var certificate = setups.Any(setup => setup.UsesTls) ? await LoopbackCertificate.OfAsync(run) : null;
        var prepared = new List<TargetSetup>();
        foreach (var setup in setups)
        {
            _pools.Add(new BackendPool(
                vocabulary.BackendProtocols, run, profile.Remote?.Address, profile.Remote?.Ports));
            prepared.Add(TargetSetup.Prepare(setup, _pools[^1], vocabulary.Capabilities, certificate));
        }
        Proxy = profile.Remote is { } remote ? new RemoteProxy(remote.Url)
            : profile.IsEmbedded ? await EmbeddedYarp.StartAsync(prepared[0], run)
            : await ProgramProxy.StartAsync(profile, prepared, additions, run);
        foreach (var setup in prepared)
        {
            var forwarded = setup.Backends.Take(profile.Forwarded(setup.Backends.Count)).ToList();
            var site = new Site(
                setup.Setup, RouteTo(setup), setup.Pool, forwarded, new Controls(this, setup.Pool), vocabulary.Language)
            {
                Patience = _target.Patience,
                Interrupted = run.Interrupted,
            };
            var http2 = site.Route with { Protocol = vocabulary.ClientProtocol(new(["http2"])) };
            _sites[setup.Setup] = (site, new Fitness(site, profile.IsTried ? site with { Route = http2 } : null));
        }
    }

    private Route RouteTo(TargetSetup setup)
    {
        var (remote, port) = (_target.Profile.Remote, Proxy.PortOf(setup.Setup));
        var isReverse = _target.Profile.IsReverse;
        var host = isReverse ? remote?.Url.Authority ?? $"127.0.0.1:{port}" : setup.Backends[0];
        var protocol = _target.Vocabulary.ClientProtocol(setup.Setup);
        return new Route(remote?.Url.IdnHost ?? "127.0.0.1", port, host, isReverse ? "" : $"http://{host}", protocol)
        {
            IsSecure = setup.Setup.Has("tls") || remote?.Url.Scheme == "https",
            Authorities = remote?.Authorities,
            TrustsAll = remote is null,
        };
    }

    private sealed class Controls(Station station, BackendPool pool) : IControls
    {
        public int? ProcessId => station.Proxy.ProcessId;

        public int BackendConnections => pool.Connections.Count(connection => connection.IsOpen);

        public Task StopBackendAsync(int number) => pool.StopAsync(number);

        public void StartBackend(int number) => pool.Start(number);

        public Task ReloadAsync() => station.Proxy.ReloadAsync();

        public Task DrainAsync()
        {
            station.IsRetired = station.WasDrained = true;
            return station.Proxy.DrainAsync();
        }

        public async Task<bool> WaitStoppedAsync(TimeSpan longest, CancellationToken cancelled)
        {
            var ended = station.Proxy.Ended;
            await ended.WaitAsync(longest, cancelled).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            return ended.IsCompleted;
        }
    }
}
