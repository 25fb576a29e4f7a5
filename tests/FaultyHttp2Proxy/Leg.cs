using System.Threading.Channels;
using RunTests.Proxy.Http2.Connections;
using RunTests.Proxy.Http2.Frames;

namespace RunTests.FaultyHttp2Proxy;

/// <summary>
/// One side of one exchange. Both versions of HTTP hand over their messages as the parts of a stream.
/// </summary>
internal abstract class Leg
{
    private readonly Channel<StreamPart> _input = Channel.CreateUnbounded<StreamPart>();
    private readonly TaskCompletionSource _gone = new(TaskCreationOptions.RunContinuationsAsynchronously);

    public Faults Faults { get; set; } = new([]);

    /// <summary>The peer's message. If its last part does not end it, it was cut short or malformed.</summary>
    public ChannelReader<StreamPart> Input => _input.Reader;

    /// <summary>Completes if the peer gives the exchange up.</summary>
    public Task Gone => _gone.Task;

    public abstract Task SendAsync(StreamPart part);

    /// <summary>Ends the exchange, visibly so if it is unfinished.</summary>
    public abstract void Abort(ErrorCode code);

    protected void Deliver(StreamPart part)
    {
        _input.Writer.TryWrite(part);
        if (part.Ends)
        {
            _input.Writer.TryComplete();
        }
    }

    protected void Lose()
    {
        _input.Writer.TryComplete();
        _gone.TrySetResult();
    }
}
