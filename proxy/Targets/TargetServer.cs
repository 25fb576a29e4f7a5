using RunTests.Proxy.Backends;
using RunTests.Proxy.Cases;
using RunTests.Proxy.Playing;
using RunTests.Proxy.Sites;
using RunTests.Proxy.Traffic;
using RunTests.Servers.Hosting;

namespace RunTests.Proxy.Targets;

/// <summary>A leased proxy and its backends, as the server of one execution of a test.</summary>
internal sealed class TargetServer : IServer
{
    private const int LogShown = 4096;
    private const int MostControls = 3;

    private static readonly string[] s_own =
    [
        "TARGETPORT", "TARGETHOST", "TARGETURL", "TARGETPREFIX", "TARGETPROXY", "UNIQUE",
    ];

    private Func<string> _log = () => "";

    public TargetServer(Lease lease)
    {
        Lease = lease;
        var route = lease.Site.Route;
        var url = route.IsReverse ? $"{route.Scheme}://{route.Host}" : route.Prefix;
        var proxy = route.IsReverse
            ? ""
            : new UriBuilder(route.Scheme, route.Address, route.Port).Uri.GetLeftPart(UriPartial.Authority);
        string[] values = [$"{route.Port}", route.Host, url, route.Prefix, proxy, Site.Unique()];
        Variables = lease.Site.Backends.Variables.Concat(s_own.Zip(values, KeyValuePair.Create)).ToDictionary();
    }

    public static string[] VariableNames => [.. s_own, .. BackendPool.VariableNames];

    public Lease Lease { get; }

    public IReadOnlyDictionary<string, string> Variables { get; }

    /// <summary>Each execution gets its own.</summary>
    public bool IsAlive => false;

    /// <summary>The test that is being served; null between tests.</summary>
    public Assignment? Assignment { get; private set; }

    /// <summary>What the proxy logged during the test.</summary>
    public string Log { get; private set; } = "";

    public async Task ArmAsync(Exchange exchange)
    {
        var site = Lease.Site;
        var read = site.Language.Read(exchange.Test);
        var stage = Stage.Of(exchange, site.Patience);

        // Afterwards a proxy may rightly keep away from its backends for a while.
        stage.Client.ControlFailed = read.Steps.Any(step => step.Has(Traits.Outage)) && !await ControlAsync(exchange);
        Lease.Prepare?.Invoke(stage);
        stage.Backends.BansStorage = Lease.MeetsCache && !exchange.Test.Sections.Any(section =>
            section.Group == "reply" && section.Text.Contains("Cache-Control", StringComparison.OrdinalIgnoreCase));
        (Lease.Stage, _log) = (stage, Lease.Station.Proxy.LogFromNow());
        site.Backends.Roster.Add(Assignment = Assign(stage, read));
    }

    public async Task DrainAsync()
    {
        if (Assignment is not { Stage: var stage } assignment)
        {
            return;
        }
        Assignment = null;
        try
        {
            // The control also shows that the proxy has had its time to forward whatever it was going to.
            if (stage.Backends is { Requests.IsEmpty: true, HadOutage: false }
                && stage.Client.Stall is null && !Lease.Station.WasDrained)
            {
                stage.Client.ControlFailed = !await ControlAsync(stage.Exchange!);
            }
        }
        finally
        {
            await Lease.Site.Backends.SettleAsync(assignment);
        }
        Lease.Disturbed |= stage.Backends.Disturbed || stage.Client.Stall is not null || stage.Client.ControlFailed;
        Lease.Crash ??= Lease.Station.WasDrained ? null : await Lease.Station.Proxy.CrashAsync(Lease.Site.Route, _log);
        Log = _log() is var log && log.Length > LogShown ? log[^LogShown..] : log;
    }

    public ValueTask DisposeAsync() => ValueTask.CompletedTask;

    public static Assignment Assign(Stage stage, ProxyCase read)
    {
        var test = stage.Exchange!.Test;
        return new(stage, read.Backends, $"{test.Number}")
        {
            ClientText = $"{test.Find("client", "raw")?.Text}{test.Find("client", "command")?.Text}",
        };
    }

    /// <returns>False if an ordinary request does not get through, though it did at first.</returns>
    private async Task<bool> ControlAsync(Exchange exchange)
    {
        try
        {
            for (var tries = 0; tries < MostControls && Lease.Fitness.IsProven; tries++)
            {
                if (Prober.Reached(await Prober.SendAsync(Lease.Site, Lease.Site.Patience / 4, exchange.Aborted))
                    is not null)
                {
                    return true;
                }
            }
            return !Lease.Fitness.IsProven;
        }
        catch (OperationCanceledException)
        {
            return false;
        }
    }
}
