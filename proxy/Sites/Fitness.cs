using System.Diagnostics;
using RunTests.Proxy.Backends;

namespace RunTests.Proxy.Sites;

/// <summary>
/// Knows what a site did when it was new, and whether it still does. That is what keeps one test's broken
/// backend from deciding the next test's verdict, without a restart for each.
/// </summary>
internal sealed class Fitness(Site site)
{
    private const int MostQuickFailures = 6;

    private static readonly TimeSpan s_gap = TimeSpan.FromMilliseconds(20);

    private readonly HashSet<BackendConnection> _undrained = [];
    private HashSet<string> _reached = [];

    /// <summary>An ordinary request has gone through it.</summary>
    public bool IsProven => _reached.Count > 0;

    /// <summary>Something has happened since the last check that the proxy may remember.</summary>
    public bool IsInDoubt { get; set; }

    /// <summary>What became of the last probe that did not get through.</summary>
    public string Trouble { get; private set; } = "";

    /// <summary>Waits until an ordinary request gets through. An open port is not enough: a proxy may still be loading its routes.</summary>
    public async Task<bool> ProveAsync(TimeSpan longest)
    {
        var clock = Stopwatch.StartNew();
        string? backend;
        while ((backend = await ProbeAsync(2 * longest)) is null && clock.Elapsed < longest)
        {
            await Task.Delay(s_gap + (clock.Elapsed / 10), site.Interrupted);
        }
        _reached = backend is null ? [] : await Prober.CensusAsync(site, backend);
        return IsProven;
    }

    /// <summary>Empties the proxy's pool of backend connections, so that a test that breaks one knows that it is new.</summary>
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
        var seen = await Prober.SendAsync(site, patience);
        var backend = Prober.Reached(seen);
        Trouble = backend is null ? Prober.Explain(seen) : Trouble;
        return backend;
    }
}
