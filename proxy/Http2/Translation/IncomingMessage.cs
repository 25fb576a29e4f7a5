using System.Buffers;
using RunTests.Proxy.Http2.Connections;
using RunTests.Proxy.Http2.Hpack;
using RunTests.Proxy.Messages;

namespace RunTests.Proxy.Http2.Translation;

/// <summary>
/// Makes a message of what arrives on a stream. It repairs nothing, since it judges what a proxy sent.
/// </summary>
/// <param name="requestMethod">Null if the message is itself a request.</param>
internal sealed class IncomingMessage(string? requestMethod) : IStreamListener
{
    private const string Version = "HTTP/2";

    private readonly ArrayBufferWriter<byte> _content = new();
    private long? _length;

    public HttpMessage Message { get; private set; } = new();

    public List<HttpMessage> Interim { get; } = [];

    /// <summary>The message is complete or malformed, or its stream was lost.</summary>
    public bool IsDone { get; private set; }

    /// <summary>As in HTTP/1, a CONNECT and its success end with their heads, and what follows is no content.</summary>
    public bool IsTunnel { get; private set; }

    public ReadOnlyMemory<byte> TunnelBytes => IsTunnel ? _content.WrittenMemory : default;

    public string? OnFields(FieldBlock block, bool ends)
    {
        Message.IsEmpty = false;
        if (!Message.HasHead)
        {
            return (requestMethod is null ? ReadRequest(block.Fields) : ReadResponse(block.Fields))
                ?? StartContent(ends);
        }
        Message.Trailers.AddRange(block.Fields);
        return !ends ? "its trailers do not end the stream" : FieldRules.CheckTrailers(block.Fields) ?? Finish();
    }

    public string? OnData(ReadOnlyMemory<byte> data, bool ends)
    {
        Message.IsEmpty = false;
        var size = (long)_content.WrittenCount + data.Length;
        var problem = !Message.HasHead ? "a DATA frame comes before its header section"
            : size > MessageReader.LargestBody ? "its content is over the limit of 128 MiB"
            : size > _length ? "it has more content than its header section allows"
            : null;
        if (problem is not null)
        {
            return problem;
        }
        _content.Write(data.Span);
        Message.Body = IsTunnel ? default : _content.WrittenMemory;
        return ends ? Finish() : null;
    }

    public void OnAbort(string? problem)
    {
        IsDone = true;
        if (problem is not null)
        {
            (Message.IsEmpty, Message.IsComplete) = (false, false);
            Message.Problem ??= problem;
        }
    }

    private void Sort(List<Field> fields)
    {
        Message.Version = Version;
        fields.ForEach(field => (field.Name.StartsWith(':') ? Message.Pseudo : Message.Headers).Add(field));
    }

    private string? Pseudo(string name) => Message.Header(name).FirstOrDefault();

    /// <summary>
    /// Checks speak of a message, so they find Host and Cookie as RFC 9113 8.3.1 and 8.2.3 define them.
    /// </summary>
    private string? ReadRequest(List<Field> fields)
    {
        Sort(fields);
        (Message.Method, Message.Target) = (Pseudo(":method") ?? "", Pseudo(":path") ?? Pseudo(":authority") ?? "");
        Message.StartLine = $"{Message.Method} {Message.Target} {Version}";
        if (Message.Header("host") is [] && Pseudo(":authority") is { } authority)
        {
            Message.Headers.Insert(0, new("host", authority));
        }
        if (Message.Header("cookie") is [_, _, ..] crumbs)
        {
            Message.Headers.RemoveAll(field => field.Name == "cookie");
            Message.Headers.Add(new("cookie", string.Join("; ", crumbs)));
        }
        return FieldRules.CheckRequest(fields, Message);
    }

    private string? ReadResponse(List<Field> fields)
    {
        Sort(fields);
        var status = Pseudo(":status");
        Message.Status = status is [not '0', _, _] && status.All(char.IsAsciiDigit) ? int.Parse(status) : 0;
        Message.StartLine = $"{Version} {status}";
        return FieldRules.CheckResponse(fields, Message);
    }

    private string? StartContent(bool ends)
    {
        var framing =
            requestMethod is null ? BodyFraming.OfRequest(Message) : BodyFraming.OfResponse(Message, requestMethod);
        if (framing.Problem is not null)
        {
            return framing.Problem;
        }
        if (Message.Status is >= 100 and < 200)
        {
            return TakeInterim(ends);
        }
        Message.HasHead = true;
        IsTunnel = (requestMethod ?? Message.Method) == "CONNECT" && Message.Status < 300;
        var isKnown =
            requestMethod is null ? Message.Header("content-length").Count > 0 : framing.Kind == FramingKind.Length;
        _length = isKnown && !IsTunnel ? framing.Length : null;
        return ends || IsTunnel ? Finish() : null;
    }

    private string? TakeInterim(bool ends)
    {
        if (ends || Interim.Count == Reply.MostInterim)
        {
            return ends ? "an interim response ends the stream" : Reply.Endless().Problem;
        }
        Message.HasHead = Message.IsComplete = true;
        Interim.Add(Message);
        Message = new();
        return null;
    }

    private string? Finish()
    {
        if (_content.WrittenCount < _length)
        {
            return "it ends before its content-length is reached";
        }
        IsDone = Message.IsComplete = true;
        return null;
    }
}
