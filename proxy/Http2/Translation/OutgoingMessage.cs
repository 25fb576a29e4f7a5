using RunTests.Proxy.Http2.Connections;
using RunTests.Proxy.Messages;

namespace RunTests.Proxy.Http2.Translation;

/// <summary>Turns one message that a script writes as HTTP/1.1 into the parts of a stream.</summary>
internal sealed class OutgoingMessage
{
    private readonly string _scheme;
    private readonly string? _requestMethod;
    private List<StreamPart> _parts = [];
    private MessageReader _reader;
    private bool _hasHead;
    private int _taken;

    private OutgoingMessage(string scheme, string? requestMethod)
    {
        (_scheme, _requestMethod) = (scheme, requestMethod);
        _reader = requestMethod is null ? MessageReader.ForRequest() : MessageReader.ForResponse(requestMethod);
    }

    /// <summary>As the script wrote it.</summary>
    public HttpMessage Message => _reader.Message;

    /// <summary>Why HTTP/2 cannot say what the script wrote; null if it can.</summary>
    public string? Problem { get; private set; }

    public bool HasEnded { get; private set; }

    /// <summary>The end of the stream is its natural end, since it gives no length.</summary>
    public bool IsOpenEnded => IsTunnel || Message.EndsAtClose;

    private bool IsTunnel => _hasHead && (_requestMethod ?? Message.Method) == "CONNECT" && Message.Status < 300;

    public static OutgoingMessage Request(string scheme) => new(scheme, null);

    public static OutgoingMessage Response(string requestMethod) => new("", requestMethod);

    /// <summary>The pseudo-fields of a request, by RFC 9113 8.3.1 and 8.5.</summary>
    public static List<Field> Opening(string method, string scheme, string host, string target) =>
        target.Split('/', 4) switch
        {
            [_] when method == "CONNECT" => [new(":method", method), new(":authority", target)],
            [[.. var named, ':'], "", var authority, .. var path] when named.Length > 0 =>
                Opening(method, named, authority, "/" + path.FirstOrDefault()),
            _ => [new(":method", method), new(":scheme", scheme), new(":authority", host), new(":path", target)],
        };

    public void Write(ReadOnlyMemory<byte> bytes)
    {
        while (!bytes.IsEmpty && Problem is null)
        {
            if (IsTunnel && !HasEnded)
            {
                _parts.Add(StreamPart.Of(bytes, ends: false));
                return;
            }
            bytes = bytes[_reader.Feed(bytes.Span)..];
            Problem = HasEnded ? "bytes follow its end"
                : Message.Status == 101 && _requestMethod != "CONNECT" ? "it switches protocols"
                : Message.Problem;
            if (Problem is null && Message.HasHead)
            {
                Advance();
            }
        }
    }

    public void End()
    {
        if (HasEnded)
        {
            return;
        }
        HasEnded = true;
        if (_parts is [.., var last])
        {
            _parts[^1] = last with { Ends = true };
        }
        else
        {
            _parts.Add(StreamPart.Of(ReadOnlyMemory<byte>.Empty, ends: true));
        }
    }

    /// <summary>What has been written since the last call.</summary>
    public List<StreamPart> Take() => Interlocked.Exchange(ref _parts, []);

    private static IEnumerable<Field> Lowered(List<Field> fields) => fields
        .Select(field => field with { Name = field.Name.ToLowerInvariant() })
        .Where(field => !FieldRules.IsOfConnection(field));

    private void Advance()
    {
        if (!_hasHead)
        {
            _parts.Add(StreamPart.Of(Head(), ends: false));
            if (Message.IsInterim)
            {
                _reader = MessageReader.ForResponse(_requestMethod!);
                return;
            }
            _hasHead = true;
        }
        if (Message.Body.Length > _taken)
        {
            _parts.Add(StreamPart.Of(Message.Body[_taken..], ends: false));
            _taken = Message.Body.Length;
        }
        if (Message.IsComplete && !IsTunnel)
        {
            _parts.AddRange(
                Message.Trailers.Count > 0 ? [StreamPart.Of([.. Lowered(Message.Trailers)], ends: false)] : []);
            End();
        }
    }

    /// <summary>A 101 accepts an extended CONNECT, which RFC 8441 5 does with a 200 and without a key.</summary>
    private List<Field> Head()
    {
        var fields =
            Lowered(Message.Headers).Where(field => field.Name == "te" || !Message.Lists("Connection", field.Name));
        return _requestMethod is null
            ? [.. Opening(Message.Method, _scheme, Message.Header("Host").FirstOrDefault(""), Message.Target),
                .. fields.Where(field => field.Name != "host")]
            : [new(":status", $"{(Message.Status == 101 ? 200 : Message.Status)}"),
                .. fields.Where(field => Message.Status != 101 || field.Name != "sec-websocket-accept")];
    }
}
