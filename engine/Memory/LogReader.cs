using System.Buffers;
using Microsoft.Win32.SafeHandles;

namespace RunTests.Engine.Memory;

/// <summary>
/// Streams the lines of a memory log through one pooled buffer. A line longer than the buffer comes in pieces.
/// </summary>
internal sealed class LogReader(string path) : IDisposable
{
    private const int BufferSize = 64 * 1024;

    /// <summary>Room for the longest line that curl writes.</summary>
    private const int LineSize = 1024;

    private readonly SafeFileHandle _file = File.OpenHandle(path, share: FileShare.ReadWrite | FileShare.Delete);
    private readonly byte[] _buffer = ArrayPool<byte>.Shared.Rent(BufferSize);
    private Memory<byte> _unread;
    private long _offset;

    /// <summary>Reads the next line, which is valid until the call after.</summary>
    public bool TryRead(out LogLine line)
    {
        var length = _unread.Span.IndexOf((byte)'\n');
        if (length < 0)
        {
            _unread = _buffer.AsMemory(0, RandomAccess.Read(_file, _buffer, _offset));
            length = LineLength(_unread.Span);
        }

        line = new LogLine(_unread.Span[..length], _offset);
        var consumed = Math.Min(length + 1, _unread.Length);
        _unread = _unread[consumed..];
        _offset += consumed;
        return consumed > 0;
    }

    /// <summary>Reads an earlier line again, without disturbing <see cref="TryRead"/>.</summary>
    public LogLine ReadAt(long offset)
    {
        Span<byte> text = new byte[LineSize];
        text = text[..RandomAccess.Read(_file, text, offset)];
        return new LogLine(text[..LineLength(text)], offset);
    }

    public void Dispose()
    {
        _file.Dispose();
        ArrayPool<byte>.Shared.Return(_buffer);
    }

    private static int LineLength(ReadOnlySpan<byte> text) => text.IndexOf((byte)'\n') is >= 0 and var length
        ? length
        : text.Length;
}
