using System.Net;

namespace RunTests.FaultyProxy;

/// <summary>Round-robin over the backends.</summary>
internal sealed class Balancer(IPEndPoint[] backends)
{
    private int _turns;

    /// <summary>The backends in the order in which one request should try them.</summary>
    public IEnumerable<IPEndPoint> Next(HashSet<Fault> faults)
    {
        var first = faults.Contains(Fault.UsesOneBackend) ? 0 : Interlocked.Increment(ref _turns) % backends.Length;
        return backends.Skip(first).Concat(backends.Take(first)).Take(faults.Contains(Fault.NeverFailsOver) ? 1 : backends.Length);
    }
}
