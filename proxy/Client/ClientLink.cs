using RunTests.Proxy.Messages;
using RunTests.Proxy.Playing;
using RunTests.Proxy.Sockets;
using RunTests.Proxy.Traffic;

namespace RunTests.Proxy.Client;

/// <summary>A wire protocol, as the raw client speaks it.</summary>
/// <param name="Name">Its name in ALPN.</param>
internal sealed record ClientProtocol(string Name, Func<ClientLine, ClientLink> Open);

/// <summary>All that one of a script's numbered connections is given.</summary>
/// <param name="Actor">Its name in the account of the wire.</param>
/// <param name="Observe">Puts bytes into that account, and into the client's output.</param>
internal sealed record ClientLine(
    Route Route, Stage Stage, int Number, string Actor, WireObserver Observe, CancellationToken Cancelled);

/// <summary>One of the client's connections. It opens on first use, and again after it was closed.</summary>
internal abstract class ClientLink : Link, IDisposable
{
    /// <summary>The last wait ended in silence.</summary>
    public bool Stalled { get; protected set; }

    /// <summary>A request was begun whose response the script has not started to read.</summary>
    public abstract bool AwaitsResponse { get; }

    /// <summary>Says that what is written next is a new request.</summary>
    public abstract void BeginRequest(string method);

    /// <summary>Waits for the next header section, interim or final, and leaves the rest for a later read.</summary>
    public abstract Task ReadHeadAsync(TimeSpan patience);

    /// <summary>Reads the response to the oldest unanswered request.</summary>
    public abstract Task<Reply> ReadAsync();

    /// <summary>
    /// Sends a request that is not the test's own, on this very connection, and returns whatever comes next.
    /// </summary>
    public abstract Task<HttpMessage> ProbeAsync(byte[] request);

    /// <summary>Ends the connection. Returns the responses that were being read.</summary>
    public abstract IReadOnlyList<Reply> Close(bool reset);

    public abstract void Dispose();
}
