using RunTests.Proxy.Http1;
using RunTests.Proxy.Scripts;
using RunTests.Servers.Hosting;

namespace RunTests.Proxy.Backends;

/// <summary>Plays one reply of a backend, and notices whether it was one that a healthy server could have given.</summary>
internal sealed class ReplyPlayer(RecordedSocket socket, Exchange exchange, string method)
{
    private readonly Outbox _outbox = new();
    private readonly MessageReader _sent = MessageReader.ForResponse(method, keepsBody: false);
    private bool _irregular;
    private bool _closed;

    /// <summary>It was exactly one valid response, without a server error or a close that it did not announce.</summary>
    public bool WasHealthy => !_irregular && _sent.Message is { IsComplete: true, Status: >= 200 and < 500 } response && !(_closed && response.KeepsAlive);

    public async Task PlayAsync(IEnumerable<Step> steps)
    {
        foreach (var step in steps)
        {
            if (step.Verb == Verb.Send)
            {
                _outbox.Add(step.Data.Bytes);
            }
            else if (!await FlushAsync(step.Verb == Verb.Trickle) || !await ActAsync(step))
            {
                return;
            }
        }
        await FlushAsync(trickle: false);
    }

    /// <returns>Whether the script goes on.</returns>
    private async Task<bool> ActAsync(Step step)
    {
        switch (step.Verb)
        {
            case Verb.Pause:
                return await exchange.DelayAsync(TimeSpan.FromMilliseconds(step.Number));
            case Verb.Await:
                return await exchange.State<ScriptSignals>().WaitAsync(step.Name, Timeout.InfiniteTimeSpan, exchange.ClientGone);
            case Verb.Signal:
                exchange.State<ScriptSignals>().Raise(step.Name);
                break;
            case Verb.Close:
                _closed = true;
                _sent.EndInput(orderly: true);
                socket.CloseSend();
                break;
            case Verb.Reset:
                _irregular = true;
                socket.Reset();
                break;
            case Verb.Mirror:
                _irregular = true;
                await MirrorAsync();
                break;
        }
        return true;
    }

    private async Task MirrorAsync()
    {
        while (await socket.ReadBytesAsync(1, int.MaxValue, Timeout.InfiniteTimeSpan, exchange.ClientGone) is ({ Length: > 0 } bytes, _))
        {
            await socket.SendAsync(bytes, Timeout.InfiniteTimeSpan, exchange.ClientGone);
        }
        socket.CloseSend();
    }

    private async Task<bool> FlushAsync(bool trickle)
    {
        var writes = _outbox.Take();
        writes.ForEach(Watch);
        var delivered = await Outbox.SendAsync(socket, writes, trickle, Timeout.InfiniteTimeSpan, exchange.ClientGone);
        _irregular |= !delivered;
        return delivered;
    }

    /// <summary>Anything after the first response is irregular, even if that was an interim one: some proxies take it for the final one.</summary>
    private void Watch(byte[] bytes) => _irregular |= _sent.Feed(bytes) < bytes.Length;
}
