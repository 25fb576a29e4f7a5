using System.Text.Json;
using RunTests.Format;
using RunTests.Proxy.Messages;
using RunTests.Proxy.Scripts;

namespace RunTests.Proxy.Judging;

/// <summary>The checks on the parts of a request or a response.</summary>
internal static class MessageChecks
{
    private const string Request = "request";
    private const string Response = "response";

    public static CheckRule[] Rows { get; } =
    [
        Text(Request, "method", "the method", message => message.Method),
        Text(Request, "target", "the target", message => message.Target),
        .. new[] { Request, Response }.SelectMany(noun => new[]
        {
            Text(noun, "line", $"the {noun} line", message => message.StartLine),
            Text(noun, "version", $"the {noun} version", message => message.Version),
            Row(noun, "header", line => Field(noun, "header", line)),
            Row(noun, "trailer", line => Field(noun, "trailer", line)),
            Row(noun, "body", line => Body(noun, line)),
            Row(noun, "json", line => Json(noun, line)),
        }),
        Text(Response, "received", "the content that was received", message => Latin1.Text(message.Body.Span)),
    ];

    /// <summary>A check on every selected message of one side.</summary>
    /// <param name="whole">It needs the end of the message, and not only its head.</param>
    /// <param name="negative">It holds for something absent, so it would hold for any error page.</param>
    public static Expectation Each(
        string noun, CheckLine line, Func<HttpMessage, Miss?> check, bool whole, bool negative = false)
    {
        return noun == Request
            ? new(line.Words, seen => seen.EachRequest(line.Selector, check))
            : new(line.Words, seen => seen.EachReply(line.Selector, reply => OfReply(seen, reply)), Nature.OfResponses);

        Miss? OfReply(Observations seen, Reply reply) => reply.Final switch
        {
            var message when !message.HasHead || (whole && !message.IsComplete) =>
                new(Sayings.Unfinished(noun, message)),
            var message when negative && seen.IsUncalledFor(message) =>
                check(message) ?? new($"the response is the proxy's own {message.Status}"),
            var message => check(message),
        };
    }

    private static CheckRule Row(string noun, string part, Func<CheckLine, Expectation> read) =>
        new(noun, part, line => [read(line)]) { TakesPath = noun == Request };

    private static CheckRule Text(string noun, string part, string what, Func<HttpMessage, string> value) =>
        Row(noun, part, line =>
    {
        var matcher = Matcher.ReadText(line.Words);
        return Each(
            noun, line, message => Sayings.CompareValues(matcher, what, [value(message)]), whole: false,
            matcher.HoldsForNothing);
    });

    private static Expectation Field(string noun, string part, CheckLine line)
    {
        var name = line.Words.Next("the name of the field");
        if (name.LastIndexOf(':') > 0)
        {
            throw line.Words.Error($"\"{name}\" is not the name of a field", "leave out the colon");
        }
        if (part == "header" && line.Words.Left is ['=', ' ', .. var value]
            && RelativeDate.Read(value, line.Words) is { } date)
        {
            return Dated(noun, name, date, line);
        }
        var matcher = Matcher.ReadField(line.Words);
        return Each(noun, line, Check, whole: part == "trailer", matcher.HoldsForNothing) with
        {
            Absence = matcher.HoldsForNothing ? new(name, IsJson: false, matcher.Lacking) : null,
        };

        Miss? Check(HttpMessage message) => Sayings.CompareValues(
            matcher, $"{noun} {part} {name}", part == "header"
                ? message.Header(name)
                : HttpMessage.Values(message.Trailers, name));
    }

    /// <summary>The miss does not quote the date, which differs from run to run.</summary>
    private static Expectation Dated(string noun, string name, RelativeDate date, CheckLine line)
    {
        line.Words.Rest("the date");
        return Check(default) with { Check = seen => Check(seen.Stage.Now).Check(seen) };

        Expectation Check(DateTime now) => Each(noun, line, whole: false, check: message => message.Header(name) switch
        {
            [var only] when only == date.From(now) => null,
            var values => new($"{noun} header {name} is {(values.Count == 0 ? "absent" : "another date")}"),
        });
    }

    private static Expectation Body(string noun, CheckLine line)
    {
        var matcher = Matcher.ReadText(line.Words);
        var check = Each(noun, line, Check, whole: false, matcher.HoldsForNothing);
        return noun == Request ? check : check with { Check = seen => CutShort(seen) ?? check.Check(seen) };

        Miss? Check(HttpMessage message) => message.Status >= 300 && matcher.Exactly is not null
            ? Sayings.CompareContent(matcher, "", message.Body, delivered: false) is null
                ? null
                : new Miss($"the response is a {message.Status} with other content")
            : Sayings.CompareContent(matcher, $"the {noun} body", message.Body, delivered: true);

        Miss? CutShort(Observations seen) => seen.EachReply(line.Selector, reply => reply switch
        {
            { Final: { HasHead: true, IsComplete: false } cut } when !reply.WasAbandoned || cut.Problem is not null =>
                new(Sayings.Unfinished(noun, cut))
                {
                    IsGrave = cut.Status < 300,
                    Harm = cut.Status < 300 ? "content" : null,
                },
            _ => null,
        });
    }

    private static Expectation Json(string noun, CheckLine line)
    {
        var path = line.Words.Next("the path of the value");
        var matcher = Matcher.ReadField(line.Words);
        return Each(noun, line, Check, whole: true, matcher.HoldsForNothing) with
        {
            Absence = matcher.HoldsForNothing ? new(path, IsJson: true, matcher.Lacking) : null,
        };

        Miss? Check(HttpMessage message) => JsonValues(message.Body, path) is { } values
            ? Sayings.CompareValues(matcher, $"{noun} JSON {path}", values)
            : new Miss($"the {noun}{(message.Status > 0 ? $" is a {message.Status} that" : "")} is not JSON");
    }

    /// <summary>
    /// The value at a path such as <c>items.0.id</c>: none if it is absent, and null if the content is not JSON.
    /// </summary>
    private static string[]? JsonValues(ReadOnlyMemory<byte> content, string path)
    {
        try
        {
            using var document = JsonDocument.Parse(content);
            return path.Split('.').Aggregate((JsonElement?)document.RootElement, Child) switch
            {
                null => [],
                { ValueKind: JsonValueKind.String } text => [text.GetString()!],
                { } other => [other.GetRawText()],
            };
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            return null;
        }
    }

    private static JsonElement? Child(JsonElement? parent, string name) => parent switch
    {
        { ValueKind: JsonValueKind.Object } members when members.TryGetProperty(name, out var member) => member,
        { ValueKind: JsonValueKind.Array } items
            when uint.TryParse(name, out var index) && index < items.GetArrayLength() =>
            items[(int)index],
        _ => null,
    };
}
