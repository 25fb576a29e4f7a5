using RunTests.Proxy.Client;
using RunTests.Proxy.Judging;
using RunTests.Proxy.Messages;
using RunTests.Proxy.Sites;
using RunTests.Proxy.Traffic;

namespace RunTests.Proxy.Torture;

/// <summary>What must hold after a cut, whatever the test itself checks.</summary>
/// <param name="whole">The same exchange without a cut.</param>
internal sealed class Survival(Stage whole)
{
    private const string NothingPartial = "nothing partial is passed off as whole";

    private static readonly string[] s_framing =
    [
        "connection", "content-length", "expect", "keep-alive", "transfer-encoding",
    ];

    /// <summary>
    /// Sends one request for each backend, so that a connection which the cut left in the proxy's pool is used.
    /// </summary>
    /// <param name="mayAvoid">
    /// The proxy's only backend has just failed, so it may keep away from that for a while.
    /// </param>
    public static async Task<Miss?> NextRequestsAsync(Site site, bool mayAvoid)
    {
        foreach (var _ in site.Route.IsReverse ? site.Forwarded : site.Forwarded.Take(1))
        {
            var (path, content) = (Site.OwnPath("next"), Site.Unique());
            var next = site.Language.Read(
                $"request POST {path}\nbody {content}\nread",
                $"> HTTP/1.1 200 OK\nbody {content}!",
                $"request body = {content}\nresponse body = {content}!");
            var seen = await site.PlayAsync(next, path, site.Patience / 3, stage => stage.KeepsConnections = true);
            var avoided = mayAvoid && seen.Requests.Count == 0 && seen.Client.Replies is [{ Final.Status: >= 500 }];
            if (!avoided && Judge.Misses(next.Requirements, seen, isScripted: true) is [var miss, ..])
            {
                return new(miss.Saw.Replace(content, "..."))
                {
                    Standing = "the next request is served cleanly",
                    Harm = "outage",
                };
            }
        }
        return null;
    }

    public Miss? Inspect(Observations seen, CutPoint point) => point.AtClient ? InRequests(seen) : InResponses(seen);

    private static bool HasAllOf(List<Field> fields, List<Field> wanted) => wanted
        .Select(field => field.Name.ToLowerInvariant())
        .Except(s_framing)
        .All(name => HttpMessage.Values(fields, name).Count > 0);

    private static bool IsAsWhole(HttpMessage request, HttpMessage uncut) =>
        (request.Method, request.Target) == (uncut.Method, uncut.Target)
        && request.Body.Span.SequenceEqual(uncut.Body.Span)
        && HasAllOf(request.Headers, uncut.Headers)
        && HasAllOf(request.Trailers, uncut.Trailers);

    private static Miss Partial(string saw) => new(saw) { Standing = NothingPartial, Harm = "content" };

    private Miss? InRequests(Observations seen) => seen.Requests
        .Select(request => request.Message)
        .Any(request => request.IsComplete && !whole.Backends.Requests.Any(uncut => IsAsWhole(request, uncut.Message)))
            ? Partial("a backend got a whole request that the client never finished")
            : null;

    private Miss? InResponses(Observations seen)
    {
        var meant = seen.Requests.Concat(whole.Backends.Requests).Select(request => request.ReadReply().Final).ToList();

        // Content that runs until the close is whole wherever that comes.
        if (meant.Exists(response => response.EndsAtClose))
        {
            return null;
        }
        var fair = meant.Concat(whole.Client.Replies.Select(reply => reply.Final))
            .Where(response => response.IsComplete).ToList();
        var passedOff =
            seen.Client.Replies.Exists(reply => reply.Final is { IsComplete: true, Status: >= 200 and < 500 } final
            && !(final.EndsAtClose && reply.Request?.Invoke().Version != "HTTP/1.1")
            && !seen.IsProxysOwn(final)
            && !fair.Exists(response =>
                response.Status == final.Status && response.Body.Span.SequenceEqual(final.Body.Span)));
        return passedOff ? Partial("the client got a whole response that the backend never finished")
            : seen.Client.Stall == ClientSteps.WholeResponse && whole.Client.Stall is null
                ? new("the client waited in vain for the end of its response")
                {
                    Standing = "the client is told",
                    Harm = "outage",
                }
                : null;
    }
}
