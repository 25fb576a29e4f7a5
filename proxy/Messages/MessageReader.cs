using System.Buffers;
using System.Text;
using RunTests.Format;

namespace RunTests.Proxy.Messages;

/// <summary>
/// Reads one HTTP/1.x message from bytes that arrive in any pieces. It repairs nothing, since it
/// judges what a proxy sent, and it stops at the first fault.
/// </summary>
public sealed class MessageReader
{
    /// <summary>Bytes in a header section, a trailer section or a chunk's size line.</summary>
    public const int LargestHead = 1024 * 1024;

    public const int LargestBody = 128 * 1024 * 1024;

    private const int LargestReserved = 32 * 1024 * 1024;

    private readonly string? _requestMethod;
    private readonly StringBuilder _line = new();
    private readonly ArrayBufferWriter<byte>? _body;
    private Part _part;
    private int _headSize;
    private long _remaining;

    private MessageReader(string? requestMethod, bool keepsBody) =>
        (_requestMethod, _body) = (requestMethod, keepsBody ? new() : null);

    private enum Part
    {
        StartLine,
        Headers,
        Content,
        ChunkSize,
        ChunkData,
        ChunkEnd,
        Trailers,
        Done,
    }

    public HttpMessage Message { get; } = new();

    /// <summary>The message is complete or malformed, or the input has ended.</summary>
    public bool IsDone => _part == Part.Done;

    public static MessageReader ForRequest() => new(null, keepsBody: true);

    public static MessageReader ForResponse(string requestMethod, bool keepsBody = true) =>
        new(requestMethod, keepsBody);

    /// <summary>Returns how many of the bytes belong to this message.</summary>
    public int Feed(ReadOnlySpan<byte> bytes)
    {
        var used = 0;
        while (used < bytes.Length && !IsDone)
        {
            Message.IsEmpty = false;
            used += _part is Part.Content or Part.ChunkData ? FeedContent(bytes[used..]) : FeedLine(bytes[used..]);
        }
        return used;
    }

    /// <summary>Says that no more will come.</summary>
    /// <param name="orderly">The peer closed the connection, rather than resetting it.</param>
    public void EndInput(bool orderly)
    {
        Message.IsComplete |= !IsDone && orderly && Message.EndsAtClose;
        _part = Part.Done;
    }

    private int FeedContent(ReadOnlySpan<byte> bytes)
    {
        var count = (int)Math.Min(bytes.Length, _remaining);
        if (Message.Body.Length > LargestBody - count)
        {
            Stop($"its content is over the limit of {Limits.Describe(LargestBody)}");
            return count;
        }
        if (_body is not null)
        {
            // Room for all that is announced spares large content a series of copies.
            bytes[..count].CopyTo(_body.GetSpan(_remaining <= LargestReserved ? (int)_remaining : count));
            _body.Advance(count);
            Message.Body = _body.WrittenMemory;
        }
        _remaining -= count;
        if (_remaining == 0)
        {
            Enter(_part == Part.ChunkData ? Part.ChunkEnd : Part.Done);
        }
        return count;
    }

    private int FeedLine(ReadOnlySpan<byte> bytes)
    {
        var feed = bytes.IndexOf((byte)'\n');
        var count = feed < 0 ? bytes.Length : feed + 1;
        if (_headSize > LargestHead - count)
        {
            Stop($"its header section or a line of it is over the limit of {Limits.Describe(LargestHead)}");
            return count;
        }
        _headSize += count;
        _line.Append(Latin1.Text(bytes[..count]));
        if (feed >= 0)
        {
            var line = _line.ToString();
            _line.Clear();
            var problem = !line.EndsWith("\r\n") ? "a line ends with a bare LF"
                : line.IndexOf('\r') < line.Length - 2 ? "a line holds a bare CR"
                : TakeLine(line[..^2]);
            if (problem is not null)
            {
                Stop(problem);
            }
        }
        return count;
    }

    private string? TakeLine(string line)
    {
        switch (_part)
        {
            case Part.StartLine:
                _part = Part.Headers;
                return _requestMethod is null
                    ? HeadSyntax.ReadRequestLine(line, Message)
                    : HeadSyntax.ReadStatusLine(line, Message);
            case Part.Headers or Part.Trailers when line.Length > 0:
                return HeadSyntax.ReadField(line, _part == Part.Headers ? Message.Headers : Message.Trailers);
            case Part.Headers:
                return StartContent(_requestMethod is null ? BodyFraming.OfRequest(Message) : BodyFraming.OfResponse(
                    Message, _requestMethod));
            case Part.ChunkSize:
                var problem = HeadSyntax.ReadChunkSize(line, out _remaining);
                Enter(_remaining > 0 ? Part.ChunkData : Part.Trailers);
                return problem;
            case Part.ChunkEnd:
                Enter(Part.ChunkSize);
                return line.Length == 0 ? null : "a chunk is longer than its size";
            default:
                Enter(Part.Done);
                return null;
        }
    }

    private string? StartContent(BodyFraming framing)
    {
        if (framing.Problem is null)
        {
            Message.EndsAtClose = framing.Kind == FramingKind.UntilClose;
            Message.HasHead = true;
            _remaining = Message.EndsAtClose ? long.MaxValue : framing.Length;
            Enter(framing.Kind == FramingKind.Chunked ? Part.ChunkSize : _remaining > 0 ? Part.Content : Part.Done);
        }
        return framing.Problem;
    }

    private void Enter(Part part) => (_part, _headSize, Message.IsComplete) = (part, 0, part == Part.Done);

    private void Stop(string problem) => (_part, Message.Problem) = (Part.Done, problem);
}
