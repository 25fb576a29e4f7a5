using System.Text.RegularExpressions;
using RunTests.Format;
using RunTests.Proxy.Backends;
using RunTests.Proxy.Cases;
using RunTests.Proxy.Http2.Hpack;
using RunTests.Proxy.Http2.Translation;
using RunTests.Proxy.Messages;
using RunTests.Proxy.Playing;

namespace RunTests.Proxy.Http2.Paths;

/// <summary>
/// Tells whether one side of a test means the same in HTTP/2: its script writes only whole, valid messages that
/// lose nothing in translation, and no check looks at that side's encoding. An unknown step or check rules it out.
/// </summary>
internal sealed partial class Portability(TestCase test, ProxyCase read)
{
    private const string OfEncoding =
        "connection|keep-alive|proxy-connection|transfer-encoding|content-length|te|upgrade";

    public bool SuitsClient =>
        read.Client.Count > 0 && !ComparesBytes && read.Client.All(IsOfMessages) && Requests().All(IsCarried)
        && Checks.All(check =>
            OfMessages().IsMatch(check) ? !OfClientEncoding().IsMatch(check) : check.StartsWith("backend "));

    public bool SuitsBackends =>
        !ComparesBytes && test.Find("client", "needs")?.Entries.All(need => need.Text == "reverse") != false
        && !read.Client.Any(step => step.Has(Traits.Outage))
        && read.Backends.Replies.All(IsCarried)
        && Checks.All(check =>
            OfMessages().IsMatch(check) ? !OfBackendEncoding().IsMatch(check) : check.StartsWith("connection "))
        && Requests().All(IsWellFormed);

    private bool ComparesBytes => test.Sections.Any(section =>
        section.Group == "verify" ? section.Name != "expect" : section.Group == "reply" && section.Name != "backend");

    private IEnumerable<string> Checks => read.Expectations.Select(check => Force().Replace(check.Words.Line.Text, ""));

    public bool Suits(ProtocolPath path) => read.Client.Count > 0 && test.Find("client", "config") is null
        && !test.Entries("client", "needs").Contains("forward")
        && (!path.ClientSpeaksHttp2 || SuitsClient) && (!path.BackendSpeaksHttp2 || SuitsBackends);

    private static bool IsOfMessages(Step step) => MessageStep().IsMatch(step.Words.Line.Text);

    private static bool IsWellFormed(List<byte[]> request)
    {
        var reader = MessageReader.ForRequest();
        request.ForEach(piece => reader.Feed(piece));
        return reader.Message is { Problem: null, HasHead: true, Method: not "CONNECT", Target: ['/', ..] or "*" };
    }

    private static bool IsCarried(List<byte[]> request) => IsWellFormed(request) && IsCarried(request, null);

    /// <summary>The message is translated, and then judged as a backend or client of ours would judge it.</summary>
    private static bool IsCarried(IEnumerable<byte[]> pieces, string? requestMethod)
    {
        var outgoing =
            requestMethod is null ? OutgoingMessage.Request("http") : OutgoingMessage.Response(requestMethod);
        var incoming = new IncomingMessage(requestMethod);
        foreach (var piece in pieces)
        {
            outgoing.Write(piece);
        }
        return outgoing is { Problem: null, HasEnded: true, Message.Version: "HTTP/1.1" }
            && outgoing.Message.Headers.Concat(outgoing.Message.Trailers).All(IsKept)
            && outgoing.Take().TrueForAll(part => (part.Fields is { } fields
                ? incoming.OnFields(new FieldBlock([.. fields], [], null), part.Ends)
                : incoming.OnData(part.Data, part.Ends)) is null);
    }

    /// <summary>Plain chunking is the one thing that HTTP/2 says in a way of its own.</summary>
    private static bool IsKept(Field field) => field with { Name = field.Name.ToLowerInvariant() } is var lowered
        && (lowered is ("transfer-encoding", "chunked") || !FieldRules.IsOfConnection(lowered));

    private bool IsCarried(ScriptedReply reply)
    {
        var methods =
            read.Client.Select(step => step.Request?.Method).OfType<string>().DefaultIfEmpty("GET").Distinct();
        var pieces = reply.Steps.Select(step => step.Data?.Bytes).OfType<byte[]>().ToList();
        return !reply.Conditions.Any(condition => condition.IsSolitary)
            && !OfBackendEncoding().IsMatch(reply.Opening?.Line.Text ?? "")
            && reply.Steps.All(IsOfMessages)
            && (pieces.Count == 0 || methods.Any(method => IsCarried(pieces, method)));
    }

    /// <summary>
    /// The pieces of each request. Bytes that no <c>request</c> step opens are one too, and need not parse.
    /// </summary>
    private List<List<byte[]>> Requests()
    {
        List<List<byte[]>> requests = [];
        foreach (var step in read.Client)
        {
            if (step.Request is { } line)
            {
                requests.Add([Latin1.Bytes($"{line.Method} {line.Target} {line.Version}\r\nHost: a\r\n")]);
            }
            else if (step.Data is { } data)
            {
                requests.AddRange(requests.Count == 0 ? [[]] : []);
                requests[^1].Add(data.Bytes);
            }
        }
        return requests;
    }

    [GeneratedRegex(@"^(must|should)\s+")]
    private static partial Regex Force();

    [GeneratedRegex(@"^(>|(request|get|send|body|chunked|chunk|last-chunk|message|echo|early|signal|await|pause|connection)\b"
        + @"|(stop|start) backend|read$|read (head|content|until)\b)")]
    private static partial Regex MessageStep();

    [GeneratedRegex(@"^((request|response|refused|exchange|signal|order|target)\b|backend (/\S* )?(requests|complete)\b)")]
    private static partial Regex OfMessages();

    /// <summary>
    /// Via names the version in which a message was received, and HTTP/2 may refuse without a status.
    /// </summary>
    [GeneratedRegex($@"^response (\d+ )?(line|version|header ({OfEncoding}))(\s|$)|^request .*\bvia\b|^refused\b", RegexOptions.IgnoreCase)]
    private static partial Regex OfClientEncoding();

    [GeneratedRegex(
        $@"^request (\d+ )?(/\S* )?(line|version|header ({OfEncoding}))(\s|$)|^response .*\b(via|json version|x-backend|json server)\b"
        + $@"|\bheaders\.({OfEncoding})\b|^on .*(HTTP/|\b({OfEncoding}):)",
        RegexOptions.IgnoreCase)]
    private static partial Regex OfBackendEncoding();
}
