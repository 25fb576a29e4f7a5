using System.Net;
using RunTests.Format;
using RunTests.Proxy.Backends;
using RunTests.Proxy.Client;
using RunTests.Proxy.Scripts;
using RunTests.Servers.Hosting;

namespace RunTests.Proxy.Targets;

/// <summary>
/// A slot's proxy under test. It serves test after test only while nothing happens that it might remember;
/// after that the slot starts a new one, so that no verdict depends on an earlier test.
/// </summary>
internal sealed class Target : IServer
{
    public const string KindName = "target";

    private static readonly string[] s_variables = ["TARGETPORT", "TARGETHOST", "TARGETURL", "TARGETPREFIX", "TARGETPROXY"];

    private readonly IProxy _proxy;
    private readonly bool _singleUse;
    private Exchange? _exchange;
    private bool _retired;
    private bool _stopped;

    private Target(TargetProfile profile, TargetSetup setup, BackendPool backends, IProxy proxy)
    {
        (Profile, Backends, _proxy, _singleUse) = (profile, backends, proxy, setup.Name.Length > 0);
        var own = $"127.0.0.1:{proxy.Port}";
        var host = profile.IsReverse ? own : setup.Backends[0];
        var url = $"{(setup.Name == "tls" ? "https" : "http")}://{host}";
        Route = new Route(new IPEndPoint(IPAddress.Loopback, proxy.Port), host, profile.IsReverse ? "" : url);
        Variables = s_variables.Zip([$"{proxy.Port}", host, url, Route.Prefix, profile.IsReverse ? "" : $"http://{own}"]).ToDictionary();
    }

    public TargetProfile Profile { get; }

    public BackendPool Backends { get; }

    public Route Route { get; }

    public IReadOnlyDictionary<string, string> Variables { get; }

    /// <summary>How it ended during the last test, or just before; null if it did not.</summary>
    public string? Crash { get; private set; }

    /// <summary>What it logged during the last test.</summary>
    public string Log { get; private set; } = "";

    public bool IsAlive => !_retired && _exchange?.State<BackendTraffic>().Disturbed != true;

    public static ServerKind Kind(Func<TargetProfile> profile) =>
        new(KindName, s_variables, start => StartAsync(profile(), start)) { Needs = [BackendPool.Kind], Relays = true, RequiredFeature = _ => null };

    public void Retire() => _retired = true;

    public Task ArmAsync(Exchange exchange)
    {
        _exchange = exchange;
        _proxy.BeginTest();
        return Task.CompletedTask;
    }

    public async Task DrainAsync()
    {
        if (_stopped || _exchange is null)
        {
            return;
        }
        Crash = await _proxy.CrashAsync();
        Log = _proxy.RecentLog;
        _retired |= Crash is not null || _singleUse;

        // Few tests share a special setup, so it is not worth keeping beside the usual one.
        if (_singleUse)
        {
            await DisposeAsync();
        }
    }

    public async ValueTask DisposeAsync()
    {
        if (!_stopped)
        {
            _stopped = true;
            await _proxy.DisposeAsync();
        }
    }

    private static async Task<IServer> StartAsync(TargetProfile profile, ServerStart start)
    {
        if (start.Argument.Length > 0 && !Capabilities.Setups.ContainsKey(start.Argument))
        {
            throw new ServerStartException($"a target has no setup named {start.Argument}; the setups are {string.Join(", ", Capabilities.Setups.Keys)}");
        }
        var backends = (BackendPool)start.Slot.Find(BackendPool.Kind)!;
        try
        {
            var setup = await TargetSetup.PrepareAsync(start, backends);
            return new Target(profile, setup, backends, await (profile.IsEmbedded ? EmbeddedYarp.StartAsync(setup, start.Run) : ProgramProxy.StartAsync(profile, setup, start.Run)));
        }
        catch (Exception error) when (error is ServerStartException or TestFormatException || (error is ServerUnavailableException && start.Argument.Length == 0))
        {
            // The user asked for this proxy, so a run without it must not end as a success.
            var message = error is TestFormatException mistake ? string.Join('\n', mistake.Diagnostic.Render()) : error.Message;
            throw new ServerStartException(message, (error as ServerStartException)?.Log ?? "") { StopsRun = true };
        }
    }
}
