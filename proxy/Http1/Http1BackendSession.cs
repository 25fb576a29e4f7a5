using RunTests.Proxy.Backends;
using RunTests.Proxy.Sockets;

namespace RunTests.Proxy.Http1;

/// <summary>A backend's connection in HTTP/1: one request after another.</summary>
internal sealed class Http1BackendSession(BackendLine line) : BackendSession
{
    private volatile Http1BackendLink _link = new(line);
    private volatile bool _isOver;

    public static BackendProtocol Protocol { get; } = new("http/1.1", "", line => new Http1BackendSession(line));

    public override bool IsBetweenRequests => _isOver || (!line.Socket.HasUnread && _link.Request.IsEmpty);

    public override bool IsReusable => !_isOver && !_link.HasClosed && line.Socket.Ending == Ending.Open;

    public override async Task ServeAsync()
    {
        for (var goesOn = true; goesOn;)
        {
            var link = _link;
            await link.ReadHeadAsync();
            goesOn = !link.Request.IsEmpty && await line.Responder.AnswerAsync(link) && link.Request.KeepsAlive;
            line.Tap.Detach();
            _link = new Http1BackendLink(line) { HasClosed = link.HasClosed };
        }
        _isOver = true;

        // Closing with input unread would reset the connection, and could cost the target the last reply.
        await line.Socket.CloseSendAsync();
        await line.Socket.ReadAsync(
            (unread, ending) =>
                (unread.Length, ending != Ending.Open), Timeout.InfiniteTimeSpan, CancellationToken.None);
    }
}
