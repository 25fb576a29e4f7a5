using RunTests.Proxy.Sites;
using RunTests.Proxy.Traffic;

namespace RunTests.Proxy.Targets;

/// <summary>One test's use of a running proxy.</summary>
internal sealed class Lease(Station station, Setup setup, string mark)
{
    public Station Station => station;

    public string Mark => mark;

    public Site Site { get; } = station.SiteOf(setup);

    public Fitness Fitness { get; } = station.FitnessOf(setup);

    /// <summary>The proxy caches, and the test is a bundled one that does not reckon with that.</summary>
    public bool MeetsCache { get; set; }

    /// <summary>Other tests may join it.</summary>
    public bool IsOpen { get; set; }

    /// <summary>The tests that used the same proxy for some of the time. Guarded by the pool.</summary>
    public List<Lease> Company { get; } = [];

    /// <summary>Is given the stage of each execution, before anything is played on it.</summary>
    public Action<Stage>? Prepare { get; set; }

    /// <summary>What the test's latest execution saw.</summary>
    public Stage? Stage { get; set; }

    /// <summary>Something happened that the proxy may remember.</summary>
    public bool Disturbed { get; set; }

    /// <summary>How the proxy ended during the test, or just before; null if it did not.</summary>
    public string? Crash { get; set; }
}
