using System.Collections.Concurrent;
using RunTests.Proxy.Http1;

namespace RunTests.Proxy.Backends;

/// <summary>A request that reached a backend, whole or not.</summary>
/// <param name="Backend">The identity of the backend: <c>1</c>, <c>2</c>, <c>3</c>, <c>h2c</c> or <c>h2</c>.</param>
/// <param name="Reused">An earlier request of the same test came on the same connection.</param>
public sealed record BackendRequest(string Backend, HttpMessage Message, bool Reused = false);

/// <summary>What the backends saw of one test.</summary>
public sealed class BackendTraffic
{
    private long _bytesMoved;

    /// <summary>In both directions, so far.</summary>
    public long BytesMoved => Interlocked.Read(ref _bytesMoved);

    /// <summary>In the order in which their header sections arrived.</summary>
    public ConcurrentQueue<BackendRequest> Requests { get; } = new();

    /// <summary>A backend failed or misbehaved, which a proxy may remember: in its health marks, or in a pooled connection.</summary>
    public bool Disturbed { get; set; }

    internal void CountBytes(int count) => Interlocked.Add(ref _bytesMoved, count);
}
