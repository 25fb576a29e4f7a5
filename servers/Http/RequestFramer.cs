using System.Buffers.Text;
using RunTests.Format;

namespace RunTests.Servers.Http;

/// <summary>
/// Finds the end of one request in a buffer that grows. It remembers how far it has looked, so a
/// large body costs time in proportion to its size.
/// </summary>
/// <param name="scriptFor">Gives the script of the test that a head asks for.</param>
internal sealed class RequestFramer(Func<RequestHead, HttpScript> scriptFor)
{
    private long _position;
    private bool _afterLastChunk;

    public RequestHead? Head { get; private set; }

    /// <summary>Set together with <see cref="Head"/>.</summary>
    public HttpScript Script { get; private set; } = new(Test: null);

    /// <summary>The length of the request, or null while it is incomplete.</summary>
    public int? Measure(ReadOnlySpan<byte> buffer)
    {
        if (Head is null)
        {
            if (FindEmptyLine(buffer) is not { } end)
            {
                return null;
            }
            Head = new RequestHead(Latin1.Text(buffer[..end]));
            Script = scriptFor(Head);
            _position = end;
        }
        return Head.IsChunked ? MeasureChunks(buffer)
            : AwaitedBody(Head) is var body && body <= buffer.Length - Head.Length ? Head.Length + (int)body
            : null;
    }

    private long AwaitedBody(RequestHead head)
    {
        var answersEarly = (Script.RefusesExpect && head.ExpectsContinue)
            || (Script.AuthRequired && !head.Mentions("Authorization:"))
            || (Script.Upgrades && head.Mentions("Upgrade:"));
        return answersEarly ? 0 : Math.Max(head.ContentLength - Script.Skip, 0);
    }

    private int? MeasureChunks(ReadOnlySpan<byte> buffer)
    {
        while (!_afterLastChunk)
        {
            var line = _position < buffer.Length ? buffer[(int)_position..].IndexOf("\r\n"u8) : -1;
            if (line < 0)
            {
                return null;
            }

            // A line that is no chunk size is stepped over, so that broken framing still ends at a last chunk.
            var sized = Utf8Parser.TryParse(buffer.Slice((int)_position, line), out uint size, out _, 'x');
            _afterLastChunk = sized && size == 0;
            _position += _afterLastChunk ? line : line + 2 + (sized ? size + 2L : 0);
        }
        return FindEmptyLine(buffer);
    }

    private int? FindEmptyLine(ReadOnlySpan<byte> buffer)
    {
        var mark = "\r\n\r\n"u8;
        var found = buffer[(int)_position..].IndexOf(mark);
        if (found >= 0)
        {
            return (int)_position + found + mark.Length;
        }
        _position = Math.Max(_position, buffer.Length - mark.Length + 1);
        return null;
    }
}
