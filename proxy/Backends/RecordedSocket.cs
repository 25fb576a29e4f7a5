using System.Net.Sockets;
using RunTests.Format;
using RunTests.Proxy.Http1;
using RunTests.Servers.Hosting;

namespace RunTests.Proxy.Backends;

/// <summary>Is told of all bytes that pass a socket.</summary>
public delegate void WireObserver(WireDirection direction, ReadOnlySpan<byte> bytes);

/// <summary>
/// One end of a connection to a proxy. Unlike a mock's <see cref="Connection"/>, it can outlive a test, and it
/// takes in bytes as they arrive, whatever its script is doing: a large write cannot deadlock with the peer's,
/// and "nothing has arrived" is known without a wait.
/// </summary>
public sealed class RecordedSocket : IDisposable
{
    private const int Piece = 256 * 1024;
    private const int MostKept = MessageReader.LargestBody + (4 * MessageReader.LargestHead);

    private readonly Socket _socket;
    private readonly WireObserver _observe;
    private readonly Lock _lock = new();
    private TaskCompletionSource _news = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private byte[] _received = new byte[2048];
    private int _count;
    private int _read;
    private bool _ended;
    private bool _orderly;
    private bool _sendClosed;

    public RecordedSocket(Socket socket, WireObserver observe)
    {
        (_socket, _observe) = (socket, observe);
        socket.NoDelay = true;
        socket.Blocking = false;
        _ = PumpAsync();
    }

    /// <summary>Is given the bytes of messages, as each is read.</summary>
    public Action<ReadOnlySpan<byte>>? OnRead { get; init; }

    /// <summary>Bytes have arrived that nobody has read. This asks the system, so the answer is never behind.</summary>
    public bool HasUnread
    {
        get
        {
            lock (_lock)
            {
                Collect();
                return _read < _count;
            }
        }
    }

    /// <summary>Feeds a reader until it is done or, if that is all that is wanted, has a header section.</summary>
    /// <returns>False if nothing arrived for the whole of <paramref name="patience"/>.</returns>
    public Task<bool> ReadAsync(MessageReader reader, bool headOnly, TimeSpan patience, CancellationToken cancelled) =>
        WaitAsync(
            () =>
            {
                var used = reader.Feed(_received.AsSpan(_read.._count));
                OnRead?.Invoke(_received.AsSpan(_read, used));
                _read += used;
                if (_ended)
                {
                    reader.EndInput(_orderly);
                }
                return reader.IsDone || (headOnly && reader.Message.HasHead);
            },
            patience,
            cancelled);

    /// <summary>Reads between <paramref name="least"/> and <paramref name="most"/> bytes, or fewer if the input ends or stalls.</summary>
    public async Task<(byte[] Bytes, bool Stalled)> ReadBytesAsync(int least, int most, TimeSpan patience, CancellationToken cancelled)
    {
        var arrived = await WaitAsync(() => _ended || _count - _read >= least, patience, cancelled);
        lock (_lock)
        {
            var bytes = _received.AsSpan(_read, Math.Min(most, _count - _read)).ToArray();
            _read += bytes.Length;
            return (bytes, !arrived);
        }
    }

    /// <returns>False if the peer has gone, or took nothing for the whole of <paramref name="patience"/>.</returns>
    public async Task<bool> SendAsync(ReadOnlyMemory<byte> bytes, TimeSpan patience, CancellationToken cancelled)
    {
        using var limit = CancellationTokenSource.CreateLinkedTokenSource(cancelled);
        try
        {
            while (!bytes.IsEmpty)
            {
                var piece = bytes[..Math.Min(bytes.Length, Piece)];
                _observe(WireDirection.Sent, piece.Span);
                limit.CancelAfter(patience);
                bytes = bytes[await _socket.SendAsync(piece, limit.Token)..];
            }
            return true;
        }
        catch (Exception error) when (error is SocketException or ObjectDisposedException or OperationCanceledException)
        {
            return false;
        }
    }

    /// <summary>Tells the peer that no more is coming. Reading goes on.</summary>
    public void CloseSend()
    {
        try
        {
            if (!_ended && !_sendClosed)
            {
                Note("closed its sending side");
            }
            _sendClosed = true;
            _socket.Shutdown(SocketShutdown.Send);
        }
        catch (Exception error) when (error is SocketException or ObjectDisposedException)
        {
            // The peer has gone, so it needs no telling.
        }
    }

    public void Reset()
    {
        Note("reset the connection");
        Finish();
        _socket.Close(0);
    }

    /// <summary>Closes the connection. What had arrived can still be read.</summary>
    public void Dispose()
    {
        Finish();
        try
        {
            // Disposing of a socket with a read under way would reset it.
            _socket.Shutdown(SocketShutdown.Both);
        }
        catch (Exception error) when (error is SocketException or ObjectDisposedException)
        {
            // It is closed already.
        }
        _socket.Dispose();
    }

    private void Finish()
    {
        lock (_lock)
        {
            Collect();
            _ended = true;
            Announce();
        }
    }

    private async Task<bool> WaitAsync(Func<bool> satisfied, TimeSpan patience, CancellationToken cancelled)
    {
        while (true)
        {
            Task news;
            lock (_lock)
            {
                if (satisfied())
                {
                    return true;
                }
                news = _news.Task;
            }
            await news.WaitAsync(patience, cancelled).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            cancelled.ThrowIfCancellationRequested();
            lock (_lock)
            {
                // On a busy machine the silence may have been ours.
                Collect();
            }
            if (!news.IsCompleted)
            {
                return false;
            }
        }
    }

    private async Task PumpAsync()
    {
        try
        {
            while (!_ended)
            {
                // An empty read only waits, so bytes move under the lock and nowhere else.
                await _socket.ReceiveAsync(Memory<byte>.Empty);
                lock (_lock)
                {
                    Collect();
                }
            }
        }
        catch (Exception error) when (error is SocketException or ObjectDisposedException)
        {
            lock (_lock)
            {
                End(orderly: false);
            }
        }
    }

    private void Collect()
    {
        if (_read == _count)
        {
            _read = _count = 0;
        }
        while (!_ended)
        {
            if (_count == _received.Length)
            {
                Array.Resize(ref _received, Math.Min(_count * 4, MostKept));
            }
            var error = SocketError.NoBufferSpaceAvailable;
            var count = _count < MostKept ? _socket.Receive(_received.AsSpan(_count), SocketFlags.None, out error) : 0;
            if (error == SocketError.WouldBlock)
            {
                return;
            }
            if (count <= 0)
            {
                End(orderly: error == SocketError.Success);
                return;
            }
            _observe(WireDirection.Received, _received.AsSpan(_count, count));
            _count += count;
            Announce();
        }
    }

    private void End(bool orderly)
    {
        if (!_ended)
        {
            (_ended, _orderly) = (true, orderly);
            Note(orderly ? "saw the connection close" : "saw the connection break");
            Announce();
        }
    }

    private void Announce()
    {
        _news.SetResult();
        _news = new(TaskCreationOptions.RunContinuationsAsynchronously);
    }

    private void Note(string text) => _observe(WireDirection.Note, Latin1.Bytes(text));
}
