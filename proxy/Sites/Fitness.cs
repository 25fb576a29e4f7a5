using System.Diagnostics;
using RunTests.Proxy.Backends;

namespace RunTests.Proxy.Sites;

/// <summary>
/// Knows what a site did when it was new, and whether it still does. That is what keeps one test's broken
/// backend from deciding the next test's verdict, without a restart for each.
/// </summary>
/// <param name="inHttp2">
/// The same site with a client that speaks HTTP/2, if nothing says what the proxy accepts.
/// </param>
internal sealed class Fitness(Site site, Site? inHttp2 = null)
{
    private const int MostQuickFailures = 6;

    private static readonly TimeSpan s_gap = TimeSpan.FromMilliseconds(20);

    private readonly HashSet<BackendConnection> _undrained = [];
    private HashSet<string> _reached = [];
    private bool _hasDelivered;

    /// <summary>An ordinary request has gone through it.</summary>
    public bool IsProven => _reached.Count > 0;

    /// <summary>Something has happened since the last check that the proxy may remember.</summary>
    public bool IsInDoubt { get; set; }

    /// <summary>Only requests in HTTP/2 get through.</summary>
    public bool AcceptsOnlyHttp2 { get; private set; }

    /// <summary>The last ordinary request reached its backend in HTTP/2.</summary>
    public bool ForwardsInHttp2 { get; private set; }

    /// <summary>What became of the last probe that did not get through.</summary>
    public string Trouble { get; private set; } = "";

    private Site Working => AcceptsOnlyHttp2 ? inHttp2! : site;

    /// <summary>
    /// Waits until an ordinary request gets through. An open port is not enough: a proxy may still be loading its
    /// routes.
    /// </summary>
    public async Task<bool> ProveAsync(TimeSpan longest)
    {
        var clock = Stopwatch.StartNew();
        string? backend;
        while ((backend = await ProbeAsync(2 * longest)) is null && clock.Elapsed < longest)
        {
            await Task.Delay(s_gap + (clock.Elapsed / 10), site.Interrupted);
        }
        // A request that arrived shows that it forwards. On a busy machine the first answer can take this long.
        backend ??= _hasDelivered ? await ProbeAsync(longest) : null;
        _reached = backend is null ? [] : await Prober.CensusAsync(Working, backend);
        return IsProven;
    }

    /// <summary>
    /// Empties the proxy's pool of backend connections, so that a test that breaks one knows that it is new.
    /// </summary>
    public async Task FreshenAsync()
    {
        _undrained.RemoveWhere(connection => !connection.IsPooled);
        for (var left = 3 * Pooled().Count(); left > 0 && Pooled().Any() && !IsInDoubt; left--)
        {
            IsInDoubt = await ProbeAsync(site.Patience) is null;
        }

        // Another worker of the proxy may hold them, where no probe gets to.
        _undrained.UnionWith(Pooled().ToList());
    }

    /// <summary>Whether requests in a row get through again.</summary>
    /// <param name="everyBackend">They must also reach each backend that they reached at first.</param>
    /// <param name="longest">How long the proxy may take to recover.</param>
    public async Task<bool> RecoversAsync(bool everyBackend, TimeSpan longest)
    {
        var clock = Stopwatch.StartNew();
        HashSet<string> row = [];
        var (length, failures) = (0, 0);
        for (var count = 1; length < _reached.Count || (everyBackend && !row.IsSupersetOf(_reached)); count++)
        {
            if (failures > MostQuickFailures || count > Prober.MostForCensus)
            {
                if (clock.Elapsed > longest)
                {
                    Trouble = length > 0 ? "a backend that is up again gets no requests" : Trouble;
                    return false;
                }
                await Task.Delay(s_gap, site.Interrupted);
            }
            if (await ProbeAsync(site.Patience / 3) is { } backend)
            {
                row.Add(backend);
                length++;
            }
            else
            {
                row.Clear();
                (length, failures) = (0, clock.Elapsed > site.Patience / 3 ? int.MaxValue : failures + 1);
            }
        }
        IsInDoubt = !row.IsSupersetOf(_reached);
        return true;
    }

    private IEnumerable<BackendConnection> Pooled() =>
        site.Backends.Connections.Where(connection => connection.IsPooled && !_undrained.Contains(connection));

    private async Task<string?> ProbeAsync(TimeSpan patience)
    {
        var seen = await Prober.SendAsync(Working, patience);
        if (!IsProven && inHttp2 is not null && seen.Client is { Refusal: null, Replies: [{ Final.HasHead: false }] }
            && await Prober.SendAsync(inHttp2, patience / 5) is var other && Prober.Reached(other) is not null)
        {
            // A proxy that was only slow to start takes HTTP/1.1 by now.
            seen = await Prober.SendAsync(site, patience);
            AcceptsOnlyHttp2 = Prober.Reached(seen) is null;
            seen = AcceptsOnlyHttp2 ? other : seen;
        }
        var backend = Prober.Reached(seen);
        _hasDelivered = seen.Requests.Count > 0 && seen.Client.Stall is not null;
        ForwardsInHttp2 = backend is null ? ForwardsInHttp2 : seen.Requests[^1].Message.Version == "HTTP/2";
        Trouble = backend is null ? Prober.Explain(seen) : Trouble;
        return backend;
    }
}
