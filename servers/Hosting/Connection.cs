using System.Buffers;
using System.Net;
using System.Net.Security;
using System.Net.Sockets;
using System.Security.Authentication;
using RunTests.Format;

namespace RunTests.Servers.Hosting;

/// <summary>
/// A buffered byte stream over a socket, with or without TLS. A peer that goes away is an everyday
/// event here, so reads and writes report it as a result and never throw.
/// </summary>
public sealed class Connection : IAsyncDisposable
{
    private const int InitialBuffer = 16 * 1024;

    private readonly Exchange _exchange;
    private Stream _stream;
    private byte[] _buffer = ArrayPool<byte>.Shared.Rent(InitialBuffer);
    private int _start;
    private int _end;
    private bool _sendClosed;

    /// <param name="actor">The name under which the traffic shows in the wire log.</param>
    public Connection(Socket socket, string actor, Exchange exchange)
    {
        (Socket, Actor, _exchange) = (socket, actor, exchange);
        _stream = new NetworkStream(socket, ownsSocket: true);
        if (socket.AddressFamily != AddressFamily.Unix)
        {
            socket.NoDelay = true;
        }
    }

    public Socket Socket { get; }

    public string Actor { get; }

    /// <summary>Bytes received and not yet consumed. Valid until the next read.</summary>
    public ReadOnlySpan<byte> Buffered => _buffer.AsSpan(_start, _end - _start);

    /// <summary>The peer has closed or reset its side, and all that it sent has been read.</summary>
    public bool AtEnd { get; private set; }

    /// <summary>
    /// Fires when the client has gone and every relay in front of this server has passed on all that it had.
    /// </summary>
    public CancellationToken Draining { get; init; }

    public bool IsSecure => _stream is SslStream;

    /// <summary>Connects to a port of this machine, or returns null.</summary>
    public static async Task<Connection?> OpenAsync(IPEndPoint target, string actor, Exchange exchange)
    {
        if (!IPAddress.IsLoopback(target.Address))
        {
            return null;
        }
        var socket = new Socket(target.AddressFamily, SocketType.Stream, ProtocolType.Tcp);
        try
        {
            await socket.ConnectAsync(target, exchange.Aborted);
            return new Connection(socket, actor, exchange);
        }
        catch (Exception error) when (IsPeerGone(error))
        {
            socket.Dispose();
            return null;
        }
    }

    public void Consume(int count) => _start += count;

    /// <summary>
    /// Reads more into <see cref="Buffered"/>. False at the end of input, and when the exchange is aborted.
    /// </summary>
    public ValueTask<bool> FillAsync() => FillAsync(_exchange.Aborted);

    /// <summary>
    /// As <see cref="FillAsync()"/>, but gives up on this token instead. <see cref="AtEnd"/> tells the cases apart.
    /// </summary>
    public async ValueTask<bool> FillAsync(CancellationToken giveUp)
    {
        if (AtEnd || !MakeRoom())
        {
            return false;
        }
        try
        {
            var count = await _stream.ReadAsync(_buffer.AsMemory(_end), giveUp);
            if (count > 0)
            {
                _exchange.Wire.Add(Actor, WireDirection.Received, _buffer.AsSpan(_end, count));
            }
            _end += count;
            AtEnd = count == 0;
            return !AtEnd;
        }
        catch (Exception error) when (IsPeerGone(error))
        {
            AtEnd = error is not OperationCanceledException;
            return false;
        }
    }

    /// <summary>Waits, without taking any, until there is input or its end. False if the token fired first.</summary>
    public async ValueTask<bool> WaitForInputAsync(CancellationToken giveUp)
    {
        Task peek;
        do
        {
            // An empty read on a socket can complete on a stale notification, with nothing to read.
            peek = _stream.ReadAsync(Memory<byte>.Empty, giveUp).AsTask();
            await peek.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
        while (peek.IsCompletedSuccessfully && !IsSecure && !Socket.Poll(0, SelectMode.SelectRead));
        return !peek.IsCanceled && peek.Exception?.InnerException is not OperationCanceledException;
    }

    /// <summary>
    /// The next line with its line feed, or null if the input ends first. The rest then stays buffered.
    /// </summary>
    public async ValueTask<string?> ReadLineAsync()
    {
        var searched = 0;
        int feed;
        while ((feed = Buffered[searched..].IndexOf((byte)'\n')) < 0)
        {
            searched = Buffered.Length;
            if (!await FillAsync())
            {
                return null;
            }
        }
        var line = Latin1.Text(Buffered[..(searched + feed + 1)]);
        Consume(line.Length);
        return line;
    }

    /// <summary>The next bytes, or null if the input ends first.</summary>
    public async ValueTask<byte[]?> ReadExactlyAsync(int count)
    {
        while (Buffered.Length < count)
        {
            if (!await FillAsync())
            {
                return null;
            }
        }
        var bytes = Buffered[..count].ToArray();
        Consume(count);
        return bytes;
    }

    public ValueTask<bool> WriteAsync(string text) => WriteAsync(Latin1.Bytes(text));

    /// <summary>False if the peer has gone.</summary>
    public async ValueTask<bool> WriteAsync(ReadOnlyMemory<byte> bytes)
    {
        if (bytes.IsEmpty)
        {
            return true;
        }
        try
        {
            _exchange.Wire.Add(Actor, WireDirection.Sent, bytes.Span);
            await _stream.WriteAsync(bytes, _exchange.Aborted);
            return true;
        }
        catch (Exception error) when (IsPeerGone(error))
        {
            return false;
        }
    }

    /// <summary>Runs the server side of a TLS handshake. From then on, reads and writes are plain text.</summary>
    public async Task<bool> SecureAsync(SslServerAuthenticationOptions options)
    {
        var secure = new SslStream(_stream);
        _stream = secure;
        try
        {
            await secure.AuthenticateAsServerAsync(options, _exchange.Aborted);
            return true;
        }
        catch (Exception error) when (error is AuthenticationException || IsPeerGone(error))
        {
            _exchange.Wire.Note(Actor, $"TLS handshake failed: {error.GetBaseException().Message}");
            return false;
        }
    }

    /// <summary>Tells the peer that no more is coming. Reading goes on.</summary>
    public async Task CloseSendAsync()
    {
        if (_sendClosed)
        {
            return;
        }
        _sendClosed = true;
        try
        {
            if (_stream is SslStream { IsAuthenticated: true } secure)
            {
                await secure.ShutdownAsync().WaitAsync(_exchange.Aborted);
            }
            Socket.Shutdown(SocketShutdown.Send);
        }
        catch (Exception error)
            when (error is InvalidOperationException or AuthenticationException || IsPeerGone(error))
        {
            // The peer has gone, so it needs no telling.
        }
    }

    /// <summary>
    /// Closes our side and discards input until the peer closes too. Closing with unread input
    /// resets the connection, which can cost the peer the reply that was just sent.
    /// </summary>
    public async Task LingerAsync()
    {
        await CloseSendAsync();
        while (await FillAsync(_exchange.ClientGone))
        {
            Consume(Buffered.Length);
        }
    }

    /// <summary>Closes with a TCP reset.</summary>
    public void Reset()
    {
        _sendClosed = true;
        Socket.Close(0);
    }

    /// <summary>Passes bytes both ways, and each side's close too, until both sides are done.</summary>
    public static Task RelayAsync(Connection a, Connection b) => Task.WhenAll(a.PumpAsync(b), b.PumpAsync(a));

    /// <summary>No read or write may be under way.</summary>
    public async ValueTask DisposeAsync()
    {
        if (_stream is SslStream && !AtEnd)
        {
            await CloseSendAsync();
        }
        await _stream.DisposeAsync();
        if (_buffer.Length == InitialBuffer)
        {
            ArrayPool<byte>.Shared.Return(_buffer);
        }
        (_buffer, _start, _end, AtEnd) = ([], 0, 0, true);
    }

    private static bool IsPeerGone(Exception error) =>
        error is IOException or SocketException or ObjectDisposedException or OperationCanceledException;

    private async Task PumpAsync(Connection to)
    {
        do
        {
            if (!await to.WriteAsync(_buffer.AsMemory(_start, _end - _start)))
            {
                // Nobody is left to read what this side sends; a reset is how TCP says so.
                Reset();
                return;
            }
            Consume(Buffered.Length);
        }
        while (await FillAsync());
        await to.CloseSendAsync();
    }

    private bool MakeRoom()
    {
        var kept = _end - _start;
        if (kept >= Limits.Transcript)
        {
            _exchange.ReportFault(
                Actor, $"one message is over the transcript limit of {Limits.Describe(Limits.Transcript)}");
            return false;
        }
        if (kept == 0 || _end == _buffer.Length)
        {
            var target = kept > _buffer.Length / 2 ? GC.AllocateUninitializedArray<byte>(_buffer.Length * 2) : _buffer;
            Buffered.CopyTo(target);
            (_buffer, _start, _end) = (target, 0, kept);
        }
        return true;
    }
}
