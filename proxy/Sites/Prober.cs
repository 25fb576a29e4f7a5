using RunTests.Proxy.Judging;

namespace RunTests.Proxy.Sites;

/// <summary>Sends ordinary requests through a proxy, to learn whether it forwards and to where.</summary>
internal static class Prober
{
    /// <summary>
    /// Enough for a proxy that picks at random to have reached each of three backends, all but always.
    /// </summary>
    public const int MostForCensus = 48;

    // Since the backend closes, a probe also takes one connection out of the proxy's pool.
    private const string Reply = "> HTTP/1.1 200 OK\n> Cache-Control: no-store\n> Connection: close\nbody forwarded";

    public static Task<Observations> SendAsync(
        Site site, TimeSpan? patience = null, CancellationToken? cancelled = null) =>
        site.TryAsync("get %PATH", Reply, patience, cancelled);

    /// <summary>The backend that the probe reached, if it also came back; null if it did not.</summary>
    public static string? Reached(Observations seen) =>
        seen.Client.Replies is [{ Final: { HasHead: true, Status: >= 200 and < 300 } }]
            && seen.Requests is [.., var last]
            ? last.Backend
            : null;

    /// <summary>What became of a probe that did not get through.</summary>
    public static string Explain(Observations seen)
    {
        var arrival = seen.Requests.Count == 0 ? "did not reach a backend" : "reached a backend, but did not come back";
        return $"an ordinary request {arrival}: " + seen.Client switch
        {
            { Refusal: { } refusal } => $"the client cannot connect ({refusal})",
            { Replies: [{ Final.HasHead: true } reply] } => $"the status is {reply.Final.Status}",
            { Stall: not null } => "the proxy stayed silent",
            { Replies: [var reply] } => Sayings.Unfinished("response", reply.Final),
            _ => "there is no response",
        };
    }

    /// <summary>The backends that ordinary requests reach.</summary>
    /// <param name="known">Those that they have reached already.</param>
    public static async Task<HashSet<string>> CensusAsync(Site site, params string[] known)
    {
        HashSet<string> reached = [.. known];
        var wanted = site.Route.IsReverse ? site.Forwarded.Count : 1;
        for (var count = 0; count < MostForCensus && reached.Count < wanted
            && Reached(await SendAsync(site)) is { } backend; count++)
        {
            reached.Add(backend);
        }
        return reached;
    }
}
