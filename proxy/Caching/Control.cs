using RunTests.Proxy.Cases;
using RunTests.Proxy.Client;
using RunTests.Proxy.Playing;
using RunTests.Proxy.Scripts;
using RunTests.Proxy.Sites;

namespace RunTests.Proxy.Caching;

/// <summary>
/// Asks for a resource until the proxy reuses its response. A proxy that stores nothing never reuses wrongly, so
/// only this makes a test that forbids reuse say anything. It also gives a cache time to store what came before.
/// </summary>
internal sealed class Control
{
    /// <summary>
    /// The pauses before each further request, in milliseconds. A cache may store only after it has answered.
    /// </summary>
    private static readonly int[] s_pauses = [0, 10, 30, 90];

    public static StepRule Row { get; } = new("control", Side.Client, Read);

    public static Capability Caching { get; } =
        new("caching", "cache") { Variable = "CACHING", HasOneBackend = true, Trial = CachesAsync };

    /// <summary>For each control of an exchange, whether the proxy reused its response.</summary>
    public List<bool> Outcomes { get; } = [];

    private static Step[] Read(Words words)
    {
        var target = words.Next("the path");
        if (target is not ['/', _, ..])
        {
            throw words.Error($"\"{target}\" is not a path", "give one that no other request of the test has");
        }
        var fields = words.AtEnd ? "" : words.Rest("the fields");
        var request = new RequestLine("GET", Payload.Unescape(target, words));
        Payload.Unescape(fields, words);
        return [Step.Of<ClientPlayer>(words, PlayAsync)];

        async Task PlayAsync(ClientPlayer player)
        {
            var (stage, venue) = (player.Stage, player.Stage.State<Venue>());
            var script = $"request GET {target}\n{(fields.Length > 0 ? $"> {fields}\n" : "")}>\nread";
            var exchange = venue.Site!.Language.Read(script) with { Backends = venue.Exchange!.Backends };
            var trial = await PlayAsideAsync(venue.Site, exchange, request.Target, player.Cancelled);
            stage.State<Control>().Outcomes.Add(trial.IsReused);
            stage.Backends.Disturbed |= trial.Disturbed;
        }
    }

    private static async Task<bool> CachesAsync(Site site)
    {
        const string fresh = "answer 200\n> Cache-Control: max-age=3600\n> Content-Type: text/plain\ncontent";
        var path = Site.OwnPath("cache");
        return (await PlayAsideAsync(site, site.Language.Read($"get {path}", fresh), path, site.Interrupted)).IsReused;
    }

    /// <summary>Plays on a stage of its own, so that no check counts these requests and responses.</summary>
    private static async Task<(bool IsReused, bool Disturbed)> PlayAsideAsync(
        Site site, ProxyCase once, string path, CancellationToken cancelled)
    {
        List<Step> steps = [.. once.Client];
        var isReused = false;
        foreach (var pause in s_pauses)
        {
            steps.Add(new(Words.None, player => Task.Delay(pause, player.Cancelled)));
            steps.AddRange(once.Client);
            steps.Add(Step.Do<ClientPlayer>(Words.None, StopIfReused));
        }
        var mark = path.Split('?')[0][1..];
        var seen = await site.PlayAsync(once with { Client = steps }, mark, cancelled: cancelled);
        return (isReused, seen.Stage.Backends.Disturbed);

        void StopIfReused(ClientPlayer player)
        {
            var reply = player.Stage.Client.Replies[^1];
            isReused = reply.Final.IsComplete && Provenance.Of(reply, new(player.Stage, site.Route.IsReverse)) is
            { Source: Source.Cache, Origin: not null };
            if (isReused)
            {
                player.Stop();
            }
        }
    }
}
