using System.Text.Json;
using RunTests.Format;
using RunTests.Proxy.Backends;
using RunTests.Proxy.Client;
using RunTests.Proxy.Http1;
using RunTests.Proxy.Scripts;

namespace RunTests.Proxy.Judging;

/// <summary>Holds single expectations against what the client and the backends saw.</summary>
internal sealed class Observations(ClientRecord client, IReadOnlyList<BackendRequest> requests)
{
    /// <summary>The first way in which the expectation does not hold; null if it does.</summary>
    public Miss? Check(Expectation expected) => expected.Subject switch
    {
        Subject.Request => CheckRequests(expected),
        Subject.Response when expected.Aspect == Aspect.Timely => Stall(expected),
        Subject.Response => CheckResponses(expected),
        Subject.Backend => CheckCount(expected),
        Subject.Tunnel => CompareContent(expected, "the tunnel's content", client.Tunnel.WrittenMemory, delivered: client.Tunnel.WrittenCount > 0),
        _ => client.Connections.TryGetValue(expected.Number!.Value, out var state)
            ? Compare(expected, [state], $"the connection is {state}")
            : Unmade(expected, "the connection was not probed"),
    };

    /// <summary>What is wrong whatever the test asks: a wait in vain, and a malformed message on either side.</summary>
    public IEnumerable<Miss> Faults(Func<Subject, Aspect, bool> judgedByTest)
    {
        if (!judgedByTest(Subject.Response, Aspect.Timely) && Stall(null) is { } stall)
        {
            yield return stall;
        }
        if (!judgedByTest(Subject.Request, Aspect.WellFormed) && requests.Select(request => request.Message.Problem).FirstOrDefault(problem => problem is not null) is { } sent)
        {
            yield return new Miss(null, Malformed("request", sent));
        }
        if (!judgedByTest(Subject.Response, Aspect.WellFormed) && client.Replies.Select(reply => reply.Final.Problem).FirstOrDefault(problem => problem is not null) is { } returned)
        {
            yield return new Miss(null, Malformed("response", returned));
        }
    }

    private static string Malformed(string noun, string problem) => $"the {noun} is malformed: {problem}";

    private static Miss? Compare(Expectation expected, IReadOnlyList<string> values, string saw) => expected.Matcher.Matches(values) ? null : new Miss(expected, saw);

    private static Miss? CompareValues(Expectation expected, string what, IReadOnlyList<string> values) =>
        Compare(expected, values, $"{what} is {(values.Count == 0 ? "absent" : string.Join(" and ", values.Take(3).Select(Miss.Quote)))}");

    /// <param name="delivered">The content was passed off as the real thing, so a difference is lost or changed content.</param>
    private static Miss? CompareContent(Expectation expected, string what, ReadOnlyMemory<byte> content, bool delivered)
    {
        if (expected.Matcher.Exactly?.Bytes is not { } wanted)
        {
            return CompareValues(expected, what, [Latin1.Text(content.Span)]);
        }
        var same = content.Span.CommonPrefixLength(wanted);
        var saw = content.Length <= Miss.LongestQuote
            ? $"{what} is {Miss.Quote(Latin1.Text(content.Span))}"
            : $"{what} has {content.Length} bytes, and differs from the expected {wanted.Length} at offset {same}";
        return same == wanted.Length && same == content.Length ? null : new Miss(expected, saw) { IsGrave = delivered };
    }

    private static Miss? CheckMessage(Expectation expected, string noun, HttpMessage message) => expected.Aspect switch
    {
        Aspect.WellFormed => message.Problem is { } problem ? new Miss(expected, Malformed(noun, problem)) : null,
        _ when !message.HasHead => new Miss(expected, Unfinished(noun, message)),
        Aspect.Line => CompareValues(expected, $"the {noun} line", [message.StartLine]),
        Aspect.Method => CompareValues(expected, "the method", [message.Method]),
        Aspect.Target => CompareValues(expected, "the target", [message.Target]),
        Aspect.Version => CompareValues(expected, $"the {noun} version", [message.Version]),
        Aspect.Header => CompareValues(expected, $"{noun} header {expected.Name}", message.Header(expected.Name)),

        // A refusal is often followed by a reset, which may cost the end of its error page.
        Aspect.Status when message.IsComplete || message.Status >= 400 => Compare(expected, [$"{message.Status}"], $"the status is {message.Status}"),
        _ when !message.IsComplete => new Miss(expected, Unfinished(noun, message)) { IsGrave = expected.Aspect == Aspect.Body && message.Status < 300 },
        Aspect.Trailer => CompareValues(expected, $"{noun} trailer {expected.Name}", HttpMessage.Values(message.Trailers, expected.Name)),
        Aspect.Body when message.Status >= 300 && expected.Matcher.Exactly is not null =>
            CompareContent(expected, "", message.Body, delivered: false) is null ? null : new Miss(expected, $"the response is a {message.Status} with other content"),
        Aspect.Body => CompareContent(expected, $"the {noun} body", message.Body, delivered: true),
        _ => JsonValues(message.Body, expected.Name) is { } values
            ? CompareValues(expected, $"{noun} JSON {expected.Name}", values)
            : new Miss(expected, $"the {noun}{(message.Status > 0 ? $" is a {message.Status} that" : "")} is not JSON"),
    };

    private static string Unfinished(string noun, HttpMessage message) =>
        message.Problem is { } problem ? Malformed(noun, problem) : message.IsEmpty ? $"there is no {noun}" : $"the {noun} is cut short";

    /// <summary>The value at a path such as <c>items.0.id</c>: none if it is absent, and null if the content is not JSON.</summary>
    private static string[]? JsonValues(ReadOnlyMemory<byte> content, string path)
    {
        try
        {
            using var document = JsonDocument.Parse(content);
            var value = path.Split('.').Aggregate((JsonElement?)document.RootElement, (parent, name) => parent switch
            {
                { ValueKind: JsonValueKind.Object } members when members.TryGetProperty(name, out var member) => member,
                { ValueKind: JsonValueKind.Array } items when uint.TryParse(name, out var index) && index < items.GetArrayLength() => items[(int)index],
                _ => null,
            });
            return value is not { } found ? [] : [found.ValueKind == JsonValueKind.String ? found.GetString()! : found.GetRawText()];
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            return null;
        }
    }

    private static List<T> Numbered<T>(IEnumerable<T> all, int? number) => [.. number is { } place ? all.Skip(place - 1).Take(1) : all];

    private static Miss? CheckReply(Expectation expected, Reply reply)
    {
        var state = reply.Final switch
        {
            { IsComplete: true } => "complete",
            { IsEmpty: true } => "none",
            { Problem: not null } => "malformed",
            _ => "cut short",
        };
        List<string> interim = [.. reply.Interim.Select(message => $"{message.Status}")];
        return expected.Aspect switch
        {
            Aspect.State => Compare(expected, [state], reply.Final.IsComplete ? $"the response is a complete {reply.Final.Status}" : Unfinished("response", reply.Final)),
            Aspect.Interim => Compare(expected, interim, interim.Count == 0 ? "there is no interim response" : $"the interim responses are {string.Join(' ', interim)}"),
            _ => CheckMessage(expected, "response", reply.Final),
        };
    }

    private Miss? Stall(Expectation? expected) => client.Stall is { } awaited ? new Miss(expected, $"the client waited in vain for {awaited}") : null;

    /// <summary>The script never made the observation. Unless a stall ended it early, the test is at fault.</summary>
    private Miss Unmade(Expectation expected, string why) => new(expected, why) { IsGrave = client.Stall is null };

    private Miss? CheckResponses(Expectation expected) => Numbered(client.Replies, expected.Number) is { Count: > 0 } replies
        ? replies.Select(reply => CheckReply(expected, reply)).FirstOrDefault(miss => miss is not null)
        : Unmade(expected, "that response was never read");

    private Miss? CheckRequests(Expectation expected)
    {
        var arrived = requests.Select(request => request.Message).Where(message => message.Path.EndsWith(expected.PathEnd)).ToList();
        if (expected.Aspect == Aspect.WellFormed)
        {
            return Numbered(arrived, expected.Number).Select(message => CheckMessage(expected, "request", message)).FirstOrDefault(miss => miss is not null);
        }

        // A proxy may abandon an attempt and make another, so only whole requests are judged.
        return Numbered(arrived.Where(message => message.IsComplete), expected.Number) is { Count: > 0 } whole
            ? whole.Select(message => CheckMessage(expected, "request", message)).FirstOrDefault(miss => miss is not null)
            : new Miss(expected, arrived.Find(message => !message.IsComplete) is { } broken ? Unfinished("request", broken) : NothingArrived());
    }

    private string NothingArrived() =>
        $"no such request reached a backend{(client.Replies is [.., { Final.HasHead: true } last] ? $", and the status is {last.Final.Status}" : "")}";

    private Miss? CheckCount(Expectation expected)
    {
        var count = requests.Count(request =>
            (expected.Number is null || request.Backend == $"{expected.Number}")
            && request.Message.Path.EndsWith(expected.PathEnd)
            && (expected.Aspect != Aspect.Complete || request.Message.IsComplete)
            && (expected.Aspect != Aspect.Reused || request.Reused));
        var what = (expected.Aspect == Aspect.Complete ? "whole request" : "request") + (count == 1 ? "" : "s")
            + (expected.PathEnd.Length > 0 ? $" for {expected.PathEnd}" : "") + (expected.Aspect == Aspect.Reused ? " on a used connection" : "");
        return Compare(expected, [$"{count}"], $"{(expected.Number is { } number ? $"backend {number}" : "the backends")} got {count} {what}");
    }
}
