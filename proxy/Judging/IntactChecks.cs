using RunTests.Format;
using RunTests.Proxy.Messages;
using RunTests.Proxy.Traffic;

namespace RunTests.Proxy.Judging;

/// <summary>
/// The check that what each sender meant has arrived, but for the <see cref="Liberties"/> of an intermediary.
/// </summary>
internal static class IntactChecks
{
    /// <summary>How the sort of a miss ends that is about content.</summary>
    public const string ContentChanges = "content changes";

    public static CheckRule[] Rows { get; } =
    [
        new("exchange", "intact", line =>
        [
            new(line.Words, seen =>
                seen.EachReply(line.Selector, reply => Inspect(seen, reply)), Nature.AllowsNoArrival),
        ]),
    ];

    private static Miss? Inspect(Observations seen, Reply reply)
    {
        if (reply.Request?.Invoke() is not { HasHead: true } sent)
        {
            return StandingChecks.Stall(seen)
                ?? seen.Unmade("that response answers no valid request of a request step");
        }

        // Requests may be retried, and may overtake each other, so any of those that are most alike may be this one.
        var candidates = seen.Requests
            .Where(request => request.Message.IsComplete)
            .Select(request => (Request: request, Differences: OfRequest(sent, request.Message).ToList()))
            .OrderBy(candidate => (candidate.Differences.Count, candidate.Request.Message.Headers.Count))
            .ToList();
        var misses = candidates.TakeWhile(candidate => candidate.Differences.Count == candidates[0].Differences.Count)
            .Select(candidate => Compare(seen, sent, reply, candidate.Request, candidate.Differences))
            .ToList();
        return misses.Count == 0 ? Compare(seen, sent, reply, null, []) : misses.Contains(null) ? null : misses[0];
    }

    private static Miss? Compare(
        Observations seen, HttpMessage sent, Reply reply, BackendRequest? arrived, List<Miss> differences)
    {
        // A reset stands for whichever refusal the proxy might have made with a status.
        if (reply.WasReset && (Liberties.MayRefuse(sent, 400)
            || (arrived?.Response is { } given && Liberties.MayDiscard(given, 502))))
        {
            return null;
        }
        var isOwn = seen.IsProxysOwn(reply.Final) || arrived is null;
        if (reply.Final.HasHead && Liberties.MayRefuse(sent, reply.Final.Status) && (isOwn || differences.Count > 0))
        {
            return null;
        }
        return arrived is null || (differences.Count > 0 && (isOwn || !reply.Final.HasHead))
            ? Unserved(reply.Final, "a valid request is not forwarded")
            : differences.FirstOrDefault() ?? OfResponse(sent, arrived, reply, seen.IsReverse).FirstOrDefault();
    }

    private static Miss Unserved(HttpMessage answer, string sort) =>
        Fault(
            sort,
            $"{sort}: {(answer.HasHead ? $"the status is {answer.Status}" : Sayings.Unfinished("response", answer))}",
            "outage");

    private static Miss Fault(string sort, string saw, string harm = "content") =>
        new(saw) { Sort = sort, Harm = harm, IsGrave = true };

    private static IEnumerable<Miss> OfRequest(HttpMessage sent, HttpMessage got)
    {
        if (!Liberties.IsSameMethod(sent.Method, got.Method)
            && !(got.Method == "CONNECT" && sent.Header("Upgrade").Count > 0))
        {
            yield return Fault("the method changes", $"the method is {Miss.Quote(got.Method)}");
        }
        if (!Liberties.IsSameTarget(sent.Target, got.Target))
        {
            var same = sent.Target.AsSpan()
                .IndexOf(got.Target.AsSpan(0, Math.Min(got.Target.Length, 2))) is >= 0 and var start
                ? got.Target.AsSpan().CommonPrefixLength(sent.Target.AsSpan(start))
                : 0;
            yield return Fault(
                "the target changes", $"the target differs, and ends in {Miss.Quote(got.Target[same..])}");
        }
        var isUnframed = sent.Header("Transfer-Encoding").Count + sent.Header("Content-Length").Count == 0;
        if (isUnframed && got.Version == "HTTP/1.1" && got.Header("Transfer-Encoding").Count > 0)
        {
            yield return Fault("a request without content is given some", "the request is chunked");
        }
        foreach (var miss in OfMessage(
            "request", sent, got, sent.Method, !(got.Body.IsEmpty && Liberties.MayDropContent(sent))))
        {
            yield return miss;
        }
    }

    private static IEnumerable<Miss> OfResponse(HttpMessage request, BackendRequest arrived, Reply got, bool isGateway)
    {
        var sent = arrived.ReadReply();
        if (got.Final.HasHead && Liberties.MayDiscard(sent.Final, got.Final.Status)
            && got.Final.Status != sent.Final.Status)
        {
            return [];
        }
        if (!got.Final.HasHead || (got.Final.Status != sent.Final.Status && got.Final.Status >= 500))
        {
            return [Unserved(got.Final, "a valid response is not passed on")];
        }
        var dropped = sent.Interim.Select(interim => interim.Status)
            .Where(status => !Liberties.MayDropInterim(status, request, isGateway))
            .Except(got.Interim.Select(interim => interim.Status));
        var isTooNew = request.Version == "HTTP/1.0"
            && (got.Interim.Count > 0 || (got.Final.Header("Transfer-Encoding").Count > 0 && request.Method != "HEAD"));
        Miss?[] misses =
        [
            got.Final.Status == sent.Final.Status
                ? null
                : Fault("the status changes", $"the status is {got.Final.Status}"),
            got.Final.IsComplete ? null : Fault("the response is cut short", Sayings.Unfinished("response", got.Final)),
            isTooNew
                ? Fault("an HTTP/1.0 client gets what it cannot read", "the response is not fit for HTTP/1.0", "desync")
                : null,
            got.Final is { Status: 101, Version: "HTTP/1.1" } && got.Final.Header("Upgrade").Count == 0
                ? Fault("a 101 does not name its protocol", "response header Upgrade is absent", "outage")
                : null,
            .. OfMessage(
                "response", sent.Final, got.Final, "",
                request.Method != "HEAD" && !Liberties.IsRecoded(sent.Final, got.Final)),
            .. dropped
            .Select(status => Fault("an interim response is lost", $"there is no interim response {status}", "rule")),
        ];
        return misses.OfType<Miss>();
    }

    private static IEnumerable<Miss> OfMessage(
        string noun, HttpMessage sent, HttpMessage got, string method, bool hasContent)
    {
        if (hasContent && !sent.Body.Span.SequenceEqual(got.Body.Span))
        {
            var same = sent.Body.Span.CommonPrefixLength(got.Body.Span);
            yield return Fault(
                $"the {noun}'s {ContentChanges}",
                got.Body.Length <= Miss.LongestQuote ? $"the {noun} body is {Miss.Quote(Latin1.Text(got.Body.Span))}"
                : $"the {noun} body has {got.Body.Length} bytes, and differs from the {sent.Body.Length} sent at offset {same}");
        }
        foreach (var name in Names(sent.Headers).Where(name => !Liberties.MayChange(name)))
        {
            var values = got.Header(name);
            if (sent.Lists("Connection", name))
            {
                if (values.Count > 0)
                {
                    yield return Fault(
                        $"a {noun} field for one hop is forwarded", Saw("header", name, values), "disclosure");
                }
            }
            else if (!Liberties.IsSameField(name, sent.Header(name), values, method))
            {
                yield return Fault(
                    $"a {noun} field {(values.Count == 0 ? "is lost" : "changes")}", Saw("header", name, values));
            }
        }

        // RFC 9110 6.5: trailers may be dropped, but not changed, and not merged into the header section.
        foreach (var name in Names(sent.Trailers))
        {
            var values = HttpMessage.Values(got.Trailers, name);
            if (values.Count > 0
                && !Liberties.IsSameField(name, HttpMessage.Values(sent.Trailers, name), values, method))
            {
                yield return Fault($"a {noun} trailer changes", Saw("trailer", name, values));
            }
            if (sent.Header(name).Count == 0 && got.Header(name) is { Count: > 0 } merged)
            {
                yield return Fault($"a {noun} trailer becomes a header field", Saw("header", name, merged), "desync");
            }
        }

        string Saw(string part, string name, List<string> values) =>
            Sayings.CompareValues(new(_ => false), $"{noun} {part} {name}", values)!.Saw;
    }

    private static IEnumerable<string> Names(List<Field> fields) =>
        fields.Select(field => field.Name).Distinct(StringComparer.OrdinalIgnoreCase);
}
