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

    private readonly Socket _socket;
    private readonly byte[] _buffer = new byte[64 * 1024];
    private int _start;
    private int _end;

    public Wire(Socket socket) => (_socket, socket.NoDelay) = (socket, true);

    /// <summary>Nothing has arrived, not even the peer's close.</summary>
    public bool IsQuiet => _start == _end && !_socket.Poll(0, SelectMode.SelectRead);

    /// <summary>Waits for input, and says whether there is none left.</summary>
    public bool AtEnd()
    {
        if (_start == _end)
        {
            (_start, _end) = (0, _socket.Receive(_buffer));
        }
        return _start == _end;
    }

    public void DiscardBuffered() => _start = _end;

    /// <param name="tooLong">The status that a line over the limit earns.</param>
    public string ReadLine(int tooLong = 431)
    {
        var line = new StringBuilder();
        while (line is not [.., '\n'])
        {
            line.Append(line.Length > LongestLine ? throw new BadMessageException(tooLong) : AtEnd() ? throw new EndOfStreamException() : (char)_buffer[_start++]);
        }
        return line is [.., '\r', '\n'] ? line.ToString(0, line.Length - 2) : throw new BadMessageException();
    }

    /// <returns>False if the input ended first.</returns>
    public bool Copy(long count, Action<ReadOnlySpan<byte>> write)
    {
        for (; count > 0 && !AtEnd();)
        {
            var taken = (int)Math.Min(count, _end - _start);
            write(_buffer.AsSpan(_start, taken));
            (_start, count) = (_start + taken, count - taken);
        }
        return count == 0;
    }

    public void Write(string text) => Write(Encoding.Latin1.GetBytes(text));

    public void Write(ReadOnlySpan<byte> bytes) => _socket.Send(bytes);

    /// <summary>Passes all input on to another wire, and then its end.</summary>
    public void RelayTo(Wire other)
    {
        try
        {
            Copy(long.MaxValue, other.Write);
            other._socket.Shutdown(SocketShutdown.Send);
        }
        catch (Exception error) when (error is SocketException or ObjectDisposedException)
        {
            // One side has gone, which ends a tunnel.
        }
    }

    /// <summary>Closes the sending side and reads to the end, so that no reset overtakes the last response.</summary>
    public void Linger()
    {
        _socket.Shutdown(SocketShutdown.Send);
        Copy(long.MaxValue, _ => { });
    }

    public void Dispose() => _socket.Dispose();
}
