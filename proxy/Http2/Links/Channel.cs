using RunTests.Proxy.Http2.Connections;
using RunTests.Proxy.Http2.Frames;
using RunTests.Proxy.Http2.Translation;
using RunTests.Proxy.Sockets;

namespace RunTests.Proxy.Http2.Links;

/// <summary>One stream as a script on either side uses it.</summary>
internal sealed class Channel
{
    private int _tunnelRead;
    private bool _isPaused;

    /// <param name="requestMethod">Null at a backend, where what comes in is a request.</param>
    public Channel(Endpoint endpoint, Http2Stream stream, string? requestMethod)
    {
        (Endpoint, Stream, Incoming) = (endpoint, stream, new(requestMethod));
        stream.Listener = Incoming;
        if (endpoint.State.HasFailed)
        {
            stream.Abort();
        }
        if (stream.IsClosed)
        {
            Incoming.OnAbort(null);
        }
    }

    public Endpoint Endpoint { get; }

    public Http2Stream Stream { get; }

    public IncomingMessage Incoming { get; }

    /// <summary>How the peer has ended the stream. Outside a tunnel, the end of its message is no such end.</summary>
    public Ending Ending => Stream.GotReset is not null ? Ending.Reset
        : Incoming.IsTunnel && Stream.GotEnd ? Ending.Closed
        : Endpoint.Ending != Ending.Open ? Endpoint.Ending
        : Stream.IsAborted ? Ending.Dropped
        : Ending.Open;

    /// <summary>The peer takes no more. A server that has given its whole answer need not.</summary>
    public bool IsRefused => Stream.IsAborted || Endpoint.IsBroken
        || (Endpoint.State.IsClient && Stream.GotEnd && !Incoming.IsTunnel);

    /// <summary>Bytes of DATA that the peer's windows allow.</summary>
    public long Room => Endpoint.Sender.RoomFor(Stream);

    public void Queue(List<StreamPart> parts)
    {
        if (parts.Count > 0)
        {
            Endpoint.Gather(() => parts.ForEach(part => Endpoint.Sender.Queue(Stream, part)));
        }
    }

    /// <returns>False if the peer fell silent first.</returns>
    public Task<bool> WaitSentAsync(TimeSpan patience, CancellationToken cancelled) =>
        Endpoint.WaitAsync(() => Endpoint.IsFlushed && (Stream.Unsent.Count == 0 || IsRefused), patience, cancelled);

    /// <summary>Waits until the incoming message is far enough, or has ended.</summary>
    public Task<bool> ReadAsync(Func<IncomingMessage, bool> enough, TimeSpan patience, CancellationToken cancelled)
    {
        Resume();
        return Endpoint.WaitAsync(() => enough(Incoming) || Incoming.IsDone, patience, cancelled);
    }

    public async Task<(byte[] Bytes, bool Stalled)> ReadBytesAsync(
        Measure measure, TimeSpan patience, CancellationToken cancelled)
    {
        Resume();
        var arrived = await Endpoint.WaitAsync(
            () => measure(Incoming.TunnelBytes.Span[_tunnelRead..]) >= 0 || !Stream.IsReceiving, patience, cancelled);
        lock (Endpoint.Gate)
        {
            var unread = Incoming.TunnelBytes.Span[_tunnelRead..];
            var bytes = unread[..(measure(unread) is >= 0 and var wanted ? wanted : unread.Length)].ToArray();
            _tunnelRead += bytes.Length;
            return (bytes, !arrived);
        }
    }

    public Task<Ending> WaitEndAsync(TimeSpan longest, CancellationToken cancelled)
    {
        Resume();
        return Endpoint.WaitEndAsync(() => Ending, longest, cancelled);
    }

    /// <summary>Grants no more window until the next read, which is how HTTP/2 gives back-pressure.</summary>
    public void Pause() => Endpoint.Do(() => _isPaused = Stream.Window.IsHeld = true);

    public void Reset(ErrorCode code) => Endpoint.Do(() =>
    {
        if (!Stream.IsClosed)
        {
            Endpoint.Sender.Answer(Frame.Reset(Stream.Id, code));
            Stream.Abort();
        }
    });

    private void Resume()
    {
        if (_isPaused)
        {
            Endpoint.Do(() =>
            {
                _isPaused = Stream.Window.IsHeld = false;
                Endpoint.Sender.Replenish(Stream);
            });
        }
    }
}
