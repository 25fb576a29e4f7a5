using RunTests.Proxy.Messages;
using RunTests.Proxy.Playing;
using RunTests.Proxy.Sockets;
using RunTests.Proxy.Traffic;

namespace RunTests.Proxy.Backends;

/// <summary>
/// Plays one reply of a backend, and notices whether it was one that a healthy server could have given.
/// </summary>
internal sealed class BackendPlayer(BackendLink link, Responder responder, BackendRequest request, Stage stage)
    : Player(stage, stage.Ended)
{
    private readonly StorageBan? _ban = stage.Backends.BansStorage && request.Message.Method is "GET" or "HEAD"
        ? new()
        : null;
    private MessageReader _sent = MessageReader.ForResponse(request.Message.Method, keepsBody: false);
    private bool _isOdd;
    private bool _isBroken;

    public override BackendLink Link => link;

    public Responder Responder => responder;

    public BackendRequest Request => request;

    public override TimeSpan Patience => Timeout.InfiniteTimeSpan;

    /// <summary>It gave one valid final response, and no server error.</summary>
    public bool WasHealthy => !_isBroken && _sent.Message is { IsComplete: true, IsInterim: false, Status: < 500 };

    /// <summary>It was also nothing that a proxy might remember, such as a close that it did not announce.</summary>
    public bool WasRegular =>
        WasHealthy && !_isOdd && !link.IsTunnel && !(request.WasClosed && _sent.Message.KeepsAlive);

    protected override TunnelRecord Tunnel => Stage.Backends.Tunnel;

    public override void Write(byte[] bytes)
    {
        bytes = _ban?.Apply(bytes) ?? bytes;
        base.Write(bytes);
        request.Written.Enqueue(bytes);
        var rest = bytes.AsSpan(_sent.Feed(bytes));
        while (_sent.Message.IsInterim && !rest.IsEmpty)
        {
            // Some proxies take an interim response for the final one.
            (_sent, _isOdd) = (MessageReader.ForResponse(request.Message.Method, keepsBody: false), true);
            rest = rest[_sent.Feed(rest)..];
        }
        var response = request.Response = _sent.Message;
        link.IsTunnel = response.IsComplete
            && (response.Status == 101 || (request.Message.Method == "CONNECT" && response.Status is >= 200 and < 300));
        _isBroken |= !rest.IsEmpty && !link.IsTunnel;
    }

    /// <summary>Notes that the script has ended its side in good order.</summary>
    public void Closed()
    {
        request.WasClosed = true;
        _sent.EndInput(orderly: true);
    }

    /// <summary>Notes that the script did what no healthy server does.</summary>
    public void Misbehaved() => _isBroken = true;

    public override void Found(Ending ending)
    {
        // When the test is over, the runner's own leaving may be what closed the connection.
        request.Ending = Cancelled.IsCancellationRequested ? Ending.Open : ending;
        _isOdd = true;
    }

    protected override async Task<bool> FlushAsync(bool trickle)
    {
        var delivered = await link.FlushAsync(trickle);
        _isOdd |= !delivered;
        return delivered;
    }
}
