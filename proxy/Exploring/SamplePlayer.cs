using RunTests.Proxy.Cases;
using RunTests.Proxy.Judging;
using RunTests.Proxy.Scripts;
using RunTests.Proxy.Sites;
using RunTests.Proxy.Targets;

namespace RunTests.Proxy.Exploring;

/// <summary>Plays one sample through a proxy, and judges it.</summary>
internal sealed class SamplePlayer(Tenancy tenancy)
{
    public static Miss Crash { get; } = new("the target crashed") { Harm = "crash" };

    /// <summary>A wait that is far more than a sound proxy needs.</summary>
    public TimeSpan Hasty => tenancy.Site.Patience / 20;

    /// <summary>A wait that most proxies keep to. Outlasting it is only a hint of a stall.</summary>
    public TimeSpan Glance => Hasty / 20;

    public static bool IsSilence(Miss miss) => miss.Saw.StartsWith(StandingChecks.InVain);

    public ProxyCase Read(Sample sample, string mark)
    {
        // The path is as long as in a written test, since a fault may lie at a buffer's edge.
        var scripts = ScriptWriter.Write(sample, $"/{WrittenTest.FirstNumber}/{mark}", tenancy.Site.Route.Host);
        return tenancy.Site.Language.Read(Text(scripts.Raw), Text(scripts.Backend), Text(scripts.Expect));

        static string Text(List<string> lines) => string.Join('\n', lines);
    }

    public Task<List<Miss>> BesideOthersAsync(Sample sample) => PlayAsync(sample, 2 * Hasty, alone: false);

    /// <summary>Plays a sample on a proxy that has got over whatever came before.</summary>
    public async Task<List<Miss>> AloneAsync(Sample sample, TimeSpan patience)
    {
        await tenancy.RenewAsync();
        var misses = await PlayAsync(sample, patience, alone: true);
        var crashed = await tenancy.CrashAsync() is not null;
        if (misses.Count > 0 || crashed)
        {
            await tenancy.RenewAsync();
        }
        return crashed ? [Crash] : misses;
    }

    private async Task<List<Miss>> PlayAsync(Sample sample, TimeSpan patience, bool alone)
    {
        var (site, mark) = (tenancy.Site, Site.Unique());
        var exchange = Read(sample, mark);
        var seen = await site.PlayAsync(exchange, mark, patience, stage => stage.KeepsConnections = !alone);
        return Judge.Misses(exchange.Requirements, seen, isScripted: true);
    }
}
