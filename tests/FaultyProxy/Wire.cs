using System.Collections.Concurrent;
using System.Net.Sockets;
using System.Text;

namespace RunTests.FaultyProxy;

/// <summary>A message that must not be forwarded, with the status that a client gets for it.</summary>
internal sealed class BadMessageException(int status = 400) : Exception
{
    public int Status { get; } = status;
}

/// <summary>A blocking socket that reads lines and counted bytes, one char a byte.</summary>
internal sealed class Wire : IDisposable
{
    private const int LongestLine = 64 * 1024;

    private static readonly TimeSpan s_silence = TimeSpan.FromMilliseconds(100);
    private static readonly ConcurrentBag<Socket> s_leaked = [];

    private readonly Socket _socket;
    private readonly byte[] _buffer = new byte[64 * 1024];
    private int _start;
    private int _end;
    private bool _isLeaked;

    public Wire(Socket socket) => (_socket, socket.NoDelay) = (socket, true);

    /// <summary>Nothing has arrived, not even the peer's close.</summary>
    public bool IsQuiet => !HasInput(TimeSpan.Zero);

    /// <summary>The peer has closed its side, and all that it sent has been read.</summary>
    public bool HasLeft => _start == _end && !IsQuiet && _socket.Available == 0;

    /// <summary>Asked while the peer is silent. If it holds, the read is given up.</summary>
    public Func<bool>? IsUnwanted { get; set; }

    public static bool IsLoss(Exception error) =>
        error is BadMessageException or IOException or SocketException or ObjectDisposedException;

    /// <summary>Whether a read can go ahead, now or within this time.</summary>
    public bool HasInput(TimeSpan within) =>
        _start < _end || _socket.Poll(within > TimeSpan.Zero ? within : TimeSpan.Zero, SelectMode.SelectRead);

    /// <summary>Waits for input, and says whether there is none left.</summary>
    public bool AtEnd()
    {
        while (IsUnwanted is not null && !HasInput(s_silence))
        {
            if (IsUnwanted())
            {
                throw new IOException("nobody waits for this input any more");
            }
        }
        if (_start == _end)
        {
            (_start, _end) = (0, _socket.Receive(_buffer));
        }
        return _start == _end;
    }

    /// <summary>All that is left of the input is one CR.</summary>
    public bool EndsAfterCr() =>
        !AtEnd() && _end - _start == 1 && _buffer[_start] == '\r'
            && _socket.Receive(new byte[1], SocketFlags.Peek) == 0;

    public void DiscardBuffered() => _start = _end;

    /// <param name="tooLong">The status that a line over the limit earns.</param>
    public string ReadLine(int tooLong = 431)
    {
        var line = new StringBuilder();
        while (line is not [.., '\n'])
        {
            line.Append(
                line.Length > LongestLine ? throw new BadMessageException(tooLong)
                    : AtEnd() ? throw new EndOfStreamException()
                    : (char)_buffer[_start++]);
        }
        return line is [.., '\r', '\n'] ? line.ToString(0, line.Length - 2) : throw new BadMessageException();
    }

    /// <summary>Takes what has been received, up to this count.</summary>
    public byte[] Take(long most)
    {
        var taken = _buffer.AsSpan(_start, (int)Math.Min(most, _end - _start)).ToArray();
        _start += taken.Length;
        return taken;
    }

    public void Write(string text) => Write(Encoding.Latin1.GetBytes(text));

    public void Write(ReadOnlySpan<byte> bytes) => _socket.Send(bytes);

    /// <summary>Ends one direction or both. That also ends a read or a write that another thread waits in.</summary>
    public void Shut(SocketShutdown how)
    {
        try
        {
            _socket.Shutdown(how);
        }
        catch (Exception error) when (IsLoss(error))
        {
            // It has ended already.
        }
    }

    public void Reset() => _socket.Close(0);

    /// <summary>Closes the sending side and reads to the end, so that no reset overtakes the last response.</summary>
    public void Linger()
    {
        Shut(SocketShutdown.Send);
        while (!AtEnd())
        {
            DiscardBuffered();
        }
    }

    /// <summary>From now on it is never closed, not even by the garbage collector.</summary>
    public void Leak()
    {
        _isLeaked = true;
        s_leaked.Add(_socket);
    }

    public void Dispose()
    {
        if (!_isLeaked)
        {
            Shut(SocketShutdown.Both);
            _socket.Dispose();
        }
    }
}
