using System.Diagnostics;
using System.Text;
using RunTests.Proxy.Http2.Connections;
using RunTests.Proxy.Http2.Frames;
using RunTests.Proxy.Http2.Hpack;
using RunTests.Proxy.Sockets;

namespace RunTests.Proxy.Http2.Links;

/// <summary>
/// One end of an HTTP/2 connection on its socket. It reads and answers by itself, whatever the scripts are doing.
/// Its state is touched only under <see cref="Gate"/>, and the socket never is.
/// </summary>
internal sealed class Endpoint
{
    private readonly FrameReceiver _receiver;
    private readonly FrameObserver _observe;
    private readonly HashSet<string> _pings = [];
    private TaskCompletionSource _news = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private long _progress;
    private int _pingCount;
    private bool _isGathering;
    private bool _isWriting;
    private bool _trickles;

    /// <param name="accept">For a server: is given each new stream.</param>
    public Endpoint(RecordedSocket socket, FrameObserver observe, Action<Http2Stream>? accept = null)
    {
        (Socket, _observe) = (socket, observe);
        State = new(isClient: accept is null) { Observer = Observe };
        Sender = new(State);
        _receiver = new(State, Sender, accept);
    }

    public Lock Gate { get; } = new();

    public RecordedSocket Socket { get; }

    public ConnectionState State { get; }

    public FrameSender Sender { get; }

    /// <summary>The socket's ending, once all that came before it has been taken in.</summary>
    public Ending Ending { get; private set; }

    /// <summary>A write has failed.</summary>
    public bool IsBroken { get; private set; }

    /// <summary>The peer has answered a PING that followed our GOAWAY.</summary>
    public bool PeerKnowsGoaway { get; private set; }

    /// <summary>All that the windows allow has been written.</summary>
    public bool IsFlushed => !_isWriting;

    /// <summary>Takes in frames until the connection ends.</summary>
    /// <param name="afterInput">Is called outside the lock, each time that something has been taken in.</param>
    public async Task RunAsync(Action? afterInput = null)
    {
        while (Ending == Ending.Open)
        {
            await Socket.ReadAsync(Consume, Timeout.InfiniteTimeSpan, CancellationToken.None);
            afterInput?.Invoke();
            StartWriting();
        }
    }

    /// <summary>
    /// Changes the state. What that sends stays here until <see cref="Flush"/>, so that it leaves in one write.
    /// </summary>
    public void Gather(Action change)
    {
        lock (Gate)
        {
            _isGathering = true;
            change();
            Announce();
        }
    }

    public void Flush(bool trickle = false)
    {
        lock (Gate)
        {
            (_isGathering, _trickles) = (false, _trickles || trickle);
        }
        StartWriting();
    }

    public void Do(Action change)
    {
        Gather(change);
        Flush();
    }

    /// <summary>Waits until a condition holds, which is tested under the lock.</summary>
    /// <returns>False if no part of a message moved for the whole of <paramref name="patience"/>.</returns>
    public async Task<bool> WaitAsync(Func<bool> holds, TimeSpan patience, CancellationToken cancelled)
    {
        var (silence, seen, hasLooked) = (Stopwatch.StartNew(), -1L, false);
        while (true)
        {
            Task news;
            lock (Gate)
            {
                if (holds())
                {
                    return true;
                }
                if (seen != _progress)
                {
                    (seen, hasLooked) = (_progress, false);
                    silence.Restart();
                }
                news = _news.Task;
            }
            cancelled.ThrowIfCancellationRequested();
            var left = patience == Timeout.InfiniteTimeSpan ? patience : patience - silence.Elapsed;
            if (left > TimeSpan.Zero || patience == Timeout.InfiniteTimeSpan)
            {
                await news.WaitAsync(left, cancelled).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
                continue;
            }
            if (hasLooked)
            {
                return false;
            }
            // On a busy machine the silence may have been ours.
            await CatchUpAsync();
            hasLooked = true;
        }
    }

    /// <summary>Waits for an ending. A peer that keeps sending gains no time.</summary>
    public async Task<Ending> WaitEndAsync(Func<Ending> ending, TimeSpan longest, CancellationToken cancelled)
    {
        using var limit = CancellationTokenSource.CreateLinkedTokenSource(cancelled);
        limit.CancelAfter(longest);
        await ((Task)WaitAsync(() => ending() != Ending.Open, Timeout.InfiniteTimeSpan, limit.Token))
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await CatchUpAsync();
        lock (Gate)
        {
            return ending();
        }
    }

    /// <summary>Completes when what has arrived so far has been taken in.</summary>
    public async Task CatchUpAsync()
    {
        Task news;
        lock (Gate)
        {
            news = Ending == Ending.Open ? _news.Task : Task.CompletedTask;
        }
        await (Socket.HasUnread || Socket.Ending != Ending.Open ? news : Task.CompletedTask);
    }

    /// <summary>Waits until the peer has dealt with all that was sent before, or has given the connection up.</summary>
    /// <returns>False if it stayed silent.</returns>
    public async Task<bool> PingAsync(TimeSpan patience, CancellationToken cancelled)
    {
        var followsGoaway = State.SentGoaway is not null;
        // The answer to a PING may overtake other frames (RFC 9113 6.7), but not those from before the last answer.
        for (var round = 0; round < 2 && !State.HasFailed; round++)
        {
            var data = $"rt{Interlocked.Increment(ref _pingCount) % 1_000_000:d6}";
            Do(() =>
            {
                _pings.Add(data);
                Sender.Send(new(FrameType.Ping, 0, 0, Encoding.Latin1.GetBytes(data)));
            });
            if (!await WaitAsync(() => !_pings.Contains(data) || State.HasFailed, patience, cancelled))
            {
                return false;
            }
        }
        PeerKnowsGoaway |= followsGoaway;
        return true;
    }

    private (int Taken, bool Done) Consume(ReadOnlySpan<byte> unread, Ending ending)
    {
        if (unread.IsEmpty && ending == Ending.Open)
        {
            return default;
        }
        lock (Gate)
        {
            var known = State.Violation;
            _receiver.Receive(unread);
            if (State.Violation is { } violation && known is null)
            {
                Socket.Note($"found that {violation.Text}");
            }
            if (ending != Ending.Open)
            {
                Ending = ending;
                State.End();
            }
            Announce();
        }
        return (unread.Length, true);
    }

    private void Observe(bool sent, Frame frame, FieldBlock? block)
    {
        _progress += frame.Type == FrameType.Data || frame.CarriesFields ? 1 : 0;
        if (!sent && frame.Type == FrameType.Ping && frame.Has(FrameBits.Ack))
        {
            _pings.Remove(Encoding.Latin1.GetString(frame.Payload.Span));
        }
        _observe(sent, frame, block);
    }

    private void StartWriting()
    {
        lock (Gate)
        {
            if (_isWriting || _isGathering)
            {
                return;
            }
            _isWriting = true;
        }
        _ = WriteAsync();
    }

    private async Task WriteAsync()
    {
        while (Next() is ({ Length: > 0 } bytes, var trickle))
        {
            IsBroken = IsBroken
                || !await Outbox.SendAsync(Socket, [bytes], trickle, Timeout.InfiniteTimeSpan, CancellationToken.None);
        }
        if (State is { HasEnded: true, Violation: not null })
        {
            await Socket.CloseSendAsync();
        }

        (byte[] Bytes, bool Trickle) Next()
        {
            lock (Gate)
            {
                var next = _isGathering ? ([], false) : (Bytes: Sender.Take(), _trickles);
                (_isWriting, _trickles) = (next.Item1.Length > 0, false);
                Announce();
                return next;
            }
        }
    }

    private void Announce()
    {
        _news.SetResult();
        _news = new(TaskCreationOptions.RunContinuationsAsynchronously);
    }
}
