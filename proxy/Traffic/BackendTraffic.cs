using System.Collections.Concurrent;
using RunTests.Proxy.Messages;
using RunTests.Proxy.Sockets;

namespace RunTests.Proxy.Traffic;

/// <summary>A request that reached a backend, whole or not.</summary>
/// <param name="Backend">The identity of the backend: <c>1</c>, <c>2</c>, <c>3</c>, <c>h2c</c> or <c>h2</c>.</param>
/// <param name="Reused">An earlier request of the same test came on the same connection.</param>
internal sealed record BackendRequest(string Backend, HttpMessage Message, bool Reused = false)
{
    /// <summary>It came over TLS.</summary>
    public bool IsSecure { get; init; }

    /// <summary>The final response that the script gave, as far as it has got; null before it starts.</summary>
    public HttpMessage? Response { get; set; }

    /// <summary>What the script wrote, whether or not it was delivered.</summary>
    public ConcurrentQueue<byte[]> Written { get; } = new();

    /// <summary>The script closed its side in good order.</summary>
    public bool WasClosed { get; set; }

    /// <summary>How the script found its connection when it last waited for the end; null if it never did.</summary>
    public Ending? Ending { get; set; }

    /// <summary>Reads what the script wrote, with its content.</summary>
    public Reply ReadReply()
    {
        var interim = new List<HttpMessage>();
        var reader = MessageReader.ForResponse(Message.Method);
        foreach (var piece in Written)
        {
            for (var rest = piece.AsSpan(reader.Feed(piece)); reader.Message.IsInterim; rest = rest[reader.Feed(rest)..])
            {
                interim.Add(reader.Message);
                reader = MessageReader.ForResponse(Message.Method);
            }
        }
        reader.EndInput(orderly: WasClosed);
        return new(interim, reader.Message);
    }
}

/// <summary>What the backends saw of one test.</summary>
internal sealed class BackendTraffic
{
    /// <summary>How many backends a target is given.</summary>
    public const int Backends = 3;

    private long _bytesMoved;

    /// <summary>In both directions, so far.</summary>
    public long BytesMoved => Interlocked.Read(ref _bytesMoved);

    /// <summary>In the order in which their header sections arrived.</summary>
    public ConcurrentQueue<BackendRequest> Requests { get; } = new();

    public TunnelRecord Tunnel { get; } = new();

    /// <summary>Something happened that a proxy may remember, in its health marks or in a pooled connection.</summary>
    public bool Disturbed { get; set; }

    /// <summary>
    /// A backend was down, or gave no valid response, so the proxy had cause for an error of its own.
    /// </summary>
    public bool Unhealthy { get; set; }

    /// <summary>The responses are to say <c>no-store</c>, though the script does not.</summary>
    public bool BansStorage { get; set; }

    /// <summary>The script stopped a backend.</summary>
    public bool HadOutage { get; set; }

    /// <summary>While other tests shared the backends, a request came that could have been this test's.</summary>
    public bool IsInDoubt { get; set; }

    public void CountBytes(int count) => Interlocked.Add(ref _bytesMoved, count);
}
