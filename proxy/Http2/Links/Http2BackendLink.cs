using RunTests.Proxy.Backends;
using RunTests.Proxy.Http2.Frames;
using RunTests.Proxy.Http2.Translation;
using RunTests.Proxy.Messages;
using RunTests.Proxy.Sockets;
using RunTests.Proxy.Traffic;

namespace RunTests.Proxy.Http2.Links;

/// <summary>One request at a backend, and its response, on a stream of HTTP/2.</summary>
/// <param name="claim">Is told whose stream it is.</param>
internal sealed class Http2BackendLink(
    BackendLine line, Channel channel, Action<Stage?> claim) : BackendLink, IFramedLink
{
    private OutgoingMessage? _response;
    private Stage? _stage;

    public override HttpMessage Request => channel.Incoming.Message;

    public BlockDraft Draft { get; } = new();

    public Channel Current => channel;

    private OutgoingMessage Response => _response ??= OutgoingMessage.Response(Request.Method);

    private CancellationToken Ended => _stage?.Ended ?? CancellationToken.None;

    public override void Begin(Assignment? test) => claim(_stage = test?.Stage);

    public Task<Endpoint> TakeOverAsync()
    {
        // Settings, tables and broken rules would outlast the test.
        line.Responder.IsSpoiled = _stage!.Backends.Disturbed = true;
        channel.Queue(Response.Take());
        return Task.FromResult(channel.Endpoint);
    }

    public override async Task ReceiveAsync()
    {
        await ((Task)channel.ReadAsync(_ => false, Timeout.InfiniteTimeSpan, Ended))
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        if (!channel.Incoming.IsDone)
        {
            await channel.Endpoint.CatchUpAsync();
            channel.Reset(ErrorCode.Cancel);
        }
    }

    public override void Write(byte[] bytes) => Response.Write(bytes);

    public override async Task<bool> FlushAsync(bool trickle)
    {
        var parts = Response.Take();
        channel.Queue(parts);
        channel.Endpoint.Flush(trickle);
        await channel.WaitSentAsync(Timeout.InfiniteTimeSpan, Ended);
        if (Response.Problem is { } problem)
        {
            _stage?.Exchange?.ReportFault(line.Tap.Actor, $"HTTP/2 cannot carry the scripted response: {problem}");
            channel.Reset(ErrorCode.InternalError);
            return false;
        }
        return parts.Count == 0 || !channel.IsRefused || (Response.HasEnded && channel.Stream.SentEnd);
    }

    public override Task<bool> ReadPartAsync(Func<HttpMessage, bool> enough) =>
        channel.ReadAsync(incoming => enough(incoming.Message), Timeout.InfiniteTimeSpan, Ended);

    public override Task<(byte[] Bytes, bool Stalled)> ReadBytesAsync(Measure measure) =>
        channel.ReadBytesAsync(measure, Timeout.InfiniteTimeSpan, Ended);

    public override Task HoldAsync()
    {
        channel.Pause();
        return Task.CompletedTask;
    }

    public override Task HalfCloseAsync() => CloseAsync();

    /// <summary>A close that would cut the response short in HTTP/1 is a reset here.</summary>
    public override Task CloseAsync()
    {
        if (Response.IsOpenEnded)
        {
            Response.End();
        }
        return Response.HasEnded ? FlushAsync(trickle: false) : ResetAsync();
    }

    public override Task ResetAsync()
    {
        channel.Reset(ErrorCode.InternalError);
        return Task.CompletedTask;
    }

    public override Task DisconnectAsync()
    {
        line.Socket.Note("closed the connection");
        line.Socket.Dispose();
        return Task.CompletedTask;
    }

    public override Task<Ending> WaitEndAsync(TimeSpan longest) => channel.WaitEndAsync(longest, Ended);

    /// <summary>The script is over. A stream that it left open stays silent until its test is over too.</summary>
    public void Leave()
    {
        channel.Endpoint.Flush();
        if (_stage is null)
        {
            channel.Reset(ErrorCode.Cancel);
        }
        else if (!channel.Stream.IsClosed)
        {
            Ended.Register(() => channel.Reset(ErrorCode.Cancel));
        }
    }
}
