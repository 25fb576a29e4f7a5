using RunTests.Proxy.Messages;
using RunTests.Proxy.Sockets;

namespace RunTests.Proxy.Playing;

/// <summary>
/// What a script plays on: a connection in HTTP/1, or a stream in a protocol that has them. Scripts write their
/// messages as HTTP/1.1 does, and the link of another protocol turns that into its own encoding.
/// </summary>
internal abstract class Link
{
    /// <summary>The exchange has left HTTP, after a 101 or a 2xx to CONNECT.</summary>
    public bool IsTunnel { get; set; }

    /// <summary>Gathers bytes for the next flush.</summary>
    public abstract void Write(byte[] bytes);

    /// <returns>False if the peer did not take it all.</returns>
    public abstract Task<bool> FlushAsync(bool trickle);

    /// <summary>Reads the peer's final message until it is far enough, or has ended.</summary>
    /// <returns>False if the peer fell silent.</returns>
    public abstract Task<bool> ReadPartAsync(Func<HttpMessage, bool> enough);

    /// <summary>Reads bytes that belong to no message.</summary>
    public abstract Task<(byte[] Bytes, bool Stalled)> ReadBytesAsync(Measure measure);

    /// <summary>Stops taking input, until the next read.</summary>
    public abstract Task HoldAsync();

    public abstract Task HalfCloseAsync();

    /// <summary>Waits for the peer to end its side of this link.</summary>
    public abstract Task<Ending> WaitEndAsync(TimeSpan longest);
}
