using RunTests.Proxy.Client;

namespace RunTests.Proxy.Load;

/// <summary>A row of the table of what a proxy can leak.</summary>
/// <param name="Noun">Its name in a miss.</param>
/// <param name="Read">Returns null if it cannot be measured.</param>
/// <param name="LeastLeak">The least growth that counts, for a stretch with so many visits of each kind.</param>
internal sealed record Gauge(string Name, string Noun, Func<IControls, long?> Read, Func<int, long> LeastLeak)
{
    public static Gauge[] Rows { get; } =
    [
        new("connections", "connections to the backends", controls => controls.BackendConnections, LeastCount),
        new("descriptors", "open descriptors", controls => ProcessUsage.Descriptors(controls.ProcessId), LeastCount),

        // A heap grows in steps, and a collected one for long, so only a large and steady growth tells.
        new("memory", "bytes of memory", controls => ProcessUsage.Memory(controls.ProcessId), _ => 8 * 1024 * 1024)
        { Settles = false },
    ];

    /// <summary>It falls by itself soon after the traffic, as connections finish closing.</summary>
    public bool Settles { get; private init; } = true;

    /// <summary>More than a pool grows by chance, and less than a leak in every second visit.</summary>
    private static long LeastCount(int visits) => Math.Clamp(visits / 2, 6, 24);
}
