using System.Net.Sockets;
using RunTests.Format;
using RunTests.Proxy.Messages;
using RunTests.Servers.Hosting;

namespace RunTests.Proxy.Sockets;

/// <summary>Is told of all bytes that pass a socket.</summary>
internal delegate void WireObserver(WireDirection direction, ReadOnlySpan<byte> bytes);

/// <summary>Looks at the bytes that nobody has read, and says how many it takes and whether it has enough.</summary>
internal delegate (int Taken, bool Done) Consumer(ReadOnlySpan<byte> unread, Ending ending);

/// <summary>Whether more input can come, and if not, why.</summary>
internal enum Ending
{
    Open,
    Closed,
    Reset,

    /// <summary>This side ended the connection.</summary>
    Dropped,
}

/// <summary>
/// One end of a connection to a proxy. Unlike a mock's <see cref="Connection"/>, it can outlive a test, and it
/// takes in bytes as they arrive, whatever its script is doing: a large write cannot deadlock with the peer's,
/// and "nothing has arrived" is known without a wait.
/// </summary>
internal abstract class RecordedSocket(Socket socket, WireObserver observe) : IDisposable
{
    private const int Piece = 256 * 1024;
    private const int MostKept = MessageReader.LargestBody + (4 * MessageReader.LargestHead);

    private TaskCompletionSource _news = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private volatile TaskCompletionSource? _hold;
    private byte[] _received = new byte[2048];
    private int _count;
    private int _read;
    private bool _sendClosed;

    public Ending Ending { get; private set; }

    /// <summary>The protocol that a TLS handshake agreed on: empty if none, and null without TLS.</summary>
    public virtual string? AgreedProtocol => null;

    /// <summary>Under torture, where the sending is to break off.</summary>
    public Cut? Cut { get; set; }

    /// <summary>Bytes have arrived that nobody has read. This asks the system, so the answer is never behind.</summary>
    public bool HasUnread
    {
        get
        {
            lock (Gate)
            {
                Collect();
                return _read < _count;
            }
        }
    }

    protected Lock Gate { get; } = new();

    protected Socket Socket => socket;

    /// <summary>Completes when input may be taken in again.</summary>
    protected Task Released => _hold?.Task ?? Task.CompletedTask;

    /// <summary>Stops taking in bytes until the next read, so that the peer feels back-pressure.</summary>
    public void Hold() => _hold ??= new(TaskCreationOptions.RunContinuationsAsynchronously);

    public void Release() => Interlocked.Exchange(ref _hold, null)?.SetResult();

    /// <summary>Offers the input to a consumer, each time that there is news, until it is done.</summary>
    /// <returns>False if nothing arrived for the whole of <paramref name="patience"/>.</returns>
    public async Task<bool> ReadAsync(Consumer consume, TimeSpan patience, CancellationToken cancelled)
    {
        Release();
        while (true)
        {
            cancelled.ThrowIfCancellationRequested();
            Task news;
            lock (Gate)
            {
                var (taken, done) = consume(_received.AsSpan(_read.._count), Ending);
                _read += taken;
                if (done)
                {
                    return true;
                }
                news = _news.Task;
            }
            await news.WaitAsync(patience, cancelled).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            lock (Gate)
            {
                // On a busy machine the silence may have been ours.
                Collect();
            }
            if (!news.IsCompleted && !cancelled.IsCancellationRequested)
            {
                return false;
            }
        }
    }

    /// <summary>Feeds a reader until it is done, or its message is far enough.</summary>
    /// <param name="keep">Is given the bytes of the message, as they are read.</param>
    public Task<bool> ReadAsync(
        MessageReader reader,
        Func<HttpMessage, bool> enough,
        TimeSpan patience,
        CancellationToken cancelled,
        Action<ReadOnlySpan<byte>>? keep = null) => ReadAsync(
            (unread, ending) =>
            {
                var used = reader.Feed(unread);
                keep?.Invoke(unread[..used]);
                if (ending != Ending.Open)
                {
                    reader.EndInput(orderly: ending == Ending.Closed);
                }
                return (used, enough(reader.Message) || reader.IsDone);
            },
            patience,
            cancelled);

    /// <summary>
    /// Reads as many bytes as a measure asks for, or all that there are when the input ends or stalls.
    /// </summary>
    public async Task<(byte[] Bytes, bool Stalled)> ReadBytesAsync(
        Measure measure, TimeSpan patience, CancellationToken cancelled)
    {
        var arrived = await ReadAsync(
            (unread, ending) => (0, measure(unread) >= 0 || ending != Ending.Open), patience, cancelled);
        lock (Gate)
        {
            var unread = _received.AsSpan(_read.._count);
            var bytes = unread[..(measure(unread) is >= 0 and var wanted ? wanted : unread.Length)].ToArray();
            _read += bytes.Length;
            return (bytes, !arrived);
        }
    }

    /// <summary>
    /// Waits for the peer to end its side, and reads nothing. A peer that keeps sending gains no time.
    /// </summary>
    public async Task<Ending> WaitEndAsync(TimeSpan longest, CancellationToken cancelled)
    {
        using var limit = CancellationTokenSource.CreateLinkedTokenSource(cancelled);
        limit.CancelAfter(longest);
        await ((Task)ReadAsync((_, ending) => (0, ending != Ending.Open), Timeout.InfiniteTimeSpan, limit.Token))
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        lock (Gate)
        {
            Collect();
            return Ending;
        }
    }

    /// <returns>False if the peer has gone, or took nothing for the whole of <paramref name="patience"/>.</returns>
    public async Task<bool> SendAsync(ReadOnlyMemory<byte> bytes, TimeSpan patience, CancellationToken cancelled)
    {
        using var limit = CancellationTokenSource.CreateLinkedTokenSource(cancelled);
        var allowed = Cut?.Allow(bytes.Length);
        bytes = bytes[..(allowed ?? bytes.Length)];
        try
        {
            while (!bytes.IsEmpty)
            {
                var piece = bytes[..Math.Min(bytes.Length, Piece)];
                observe(WireDirection.Sent, piece.Span);
                limit.CancelAfter(patience);
                await WriteAsync(piece, limit.Token);
                bytes = bytes[piece.Length..];
            }
        }
        catch (Exception error) when (IsLoss(error))
        {
            return false;
        }
        if (allowed is not null)
        {
            await Cut!.StrikeAsync(this);
        }
        return allowed is null;
    }

    /// <summary>Tells the peer that no more is coming. Reading goes on.</summary>
    public async Task CloseSendAsync()
    {
        if (_sendClosed)
        {
            return;
        }
        _sendClosed = true;
        if (Ending == Ending.Open)
        {
            Note("closed its sending side");
        }
        try
        {
            await SayGoodbyeAsync();
            socket.Shutdown(SocketShutdown.Send);
        }
        catch (Exception error) when (IsLoss(error))
        {
            // The peer has gone, so it needs no telling.
        }
    }

    public void Reset()
    {
        Note("reset the connection");
        Finish();
        socket.Close(0);
    }

    public void Note(string text) => observe(WireDirection.Note, Latin1.Bytes(text));

    /// <summary>Closes the connection. What had arrived can still be read.</summary>
    public void Dispose()
    {
        Finish();
        try
        {
            // Disposing of a socket with a read under way would reset it.
            socket.Shutdown(SocketShutdown.Both);
        }
        catch (Exception error) when (IsLoss(error))
        {
            // It is closed already.
        }
        socket.Dispose();
    }

    protected static bool IsLoss(Exception error) =>
        error is SocketException or IOException or InvalidOperationException or OperationCanceledException;

    protected abstract ValueTask WriteAsync(ReadOnlyMemory<byte> bytes, CancellationToken cancelled);

    protected virtual Task SayGoodbyeAsync() => Task.CompletedTask;

    /// <summary>
    /// Takes in what the system holds, without waiting. Called under <see cref="Gate"/>, as are the next three.
    /// </summary>
    protected virtual void Collect()
    {
    }

    /// <summary>Where the next bytes go. It is empty, and the input has ended, once too much lies unread.</summary>
    protected Span<byte> Room(int least)
    {
        if (_read == _count)
        {
            _read = _count = 0;
        }
        if (_received.Length - _count < least)
        {
            var unread = _received.AsSpan(_read.._count);
            if (unread.Length + least > MostKept)
            {
                End(Ending.Reset);
                return [];
            }
            var size = (int)Math.Min(MostKept, Math.Max(_received.Length, (unread.Length * 4L) + least));
            var room = size > _received.Length ? GC.AllocateUninitializedArray<byte>(size) : _received;
            unread.CopyTo(room);
            (_received, _read, _count) = (room, 0, unread.Length);
        }
        return _received.AsSpan(_count);
    }

    protected void Arrived(int count)
    {
        observe(WireDirection.Received, _received.AsSpan(_count, count));
        _count += count;
        Announce();
    }

    protected void End(Ending ending)
    {
        if (Ending == Ending.Open)
        {
            Ending = ending;
            Note(ending == Ending.Closed ? "saw the connection close" : "saw the connection break");
            Announce();
        }
    }

    private void Finish()
    {
        lock (Gate)
        {
            Collect();
            Ending = Ending == Ending.Open ? Ending.Dropped : Ending;
            Announce();
        }
        Release();
    }

    private void Announce()
    {
        _news.SetResult();
        _news = new(TaskCreationOptions.RunContinuationsAsynchronously);
    }
}
