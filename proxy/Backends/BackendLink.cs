using RunTests.Proxy.Messages;
using RunTests.Proxy.Playing;
using RunTests.Proxy.Sockets;

namespace RunTests.Proxy.Backends;

/// <summary>A wire protocol, as the backends speak it. Every backend speaks all of them.</summary>
/// <param name="Name">Its name in ALPN.</param>
/// <param name="Opening">What a connection in this protocol starts with; empty if it can be anything.</param>
internal sealed record BackendProtocol(string Name, string Opening, Func<BackendLine, BackendSession> Open);

/// <summary>All that a protocol is given to serve one connection.</summary>
/// <param name="Backend">The identity of the backend.</param>
/// <param name="Tap">Leads the connection's bytes to the account of the test that they belong to.</param>
internal sealed record BackendLine(string Backend, RecordedSocket Socket, WireTap Tap, Responder Responder);

/// <summary>
/// Serves one connection, by handing each request to the <see cref="Responder"/> once its head is in.
/// </summary>
internal abstract class BackendSession
{
    /// <summary>No part of a request lies unread or unclaimed.</summary>
    public abstract bool IsBetweenRequests { get; }

    /// <summary>The proxy may use it for another request.</summary>
    public abstract bool IsReusable { get; }

    /// <summary>Completes when the connection has ended and all that came on it is recorded.</summary>
    public abstract Task ServeAsync();
}

/// <summary>The way from a backend to the proxy, for one request.</summary>
internal abstract class BackendLink : Link
{
    /// <summary>As far as it has been read. Its head is whole, unless it is malformed or was cut short.</summary>
    public abstract HttpMessage Request { get; }

    /// <summary>Tells the link whose request it carries, before any other call.</summary>
    /// <param name="test">Null for a request that belongs to no test.</param>
    public abstract void Begin(Assignment? test);

    /// <summary>
    /// Reads the rest of the request. Once the client has gone, only what has already arrived is taken.
    /// </summary>
    public abstract Task ReceiveAsync();

    /// <summary>Ends the response in good order: in HTTP/1, by closing the sending side.</summary>
    public abstract Task CloseAsync();

    public abstract Task ResetAsync();

    /// <summary>Closes the whole connection, both ways.</summary>
    public abstract Task DisconnectAsync();
}
