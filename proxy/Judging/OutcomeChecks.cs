using RunTests.Proxy.Messages;

namespace RunTests.Proxy.Judging;

/// <summary>The checks on how an exchange went: its status, and how far its messages came.</summary>
internal static class OutcomeChecks
{
    public static CheckRule[] Rows { get; } =
    [
        new("response", "status", line => [Status(line)]),
        new("response", "interim", line => [Interim(line)]),
        new("response", "complete", line => [State(line, message => message.IsComplete)]),
        new("response", "none", line => [State(line, message => message.IsEmpty)]),
        new("response", "incomplete", line => [State(line, message => !message.IsComplete, Nature.AllowsBreak)]),
        new("response", "error", line => [Error(line)]),
        new("response", "timely", line => [Standing(line, StandingChecks.Timely, StandingChecks.Stall)]),
        new("response", "well-formed", line => [WellFormedResponses(line)]),
        new("request", "well-formed", line => [WellFormedRequests(line)]) { TakesPath = true },
        new("refused", "", line => [Status(line), BackendChecks.Count(line, "requests", Matcher.AnyOf("0"))]),
    ];

    private static Expectation Status(CheckLine line)
    {
        var statuses = Matcher.ReadStatuses(line.Words);
        return OfReplies(line, Check, Nature.Vague) with { Statuses = statuses };

        // A refusal is often followed by a reset, which may cost the end of its error page.
        Miss? Check(Reply reply) =>
            reply.Final is { HasHead: true } final
                && (final.IsComplete || final.Status >= 400 || (reply.WasAbandoned && final.Problem is null))
                ? Sayings.Compare(statuses, [$"{final.Status}"], $"the status is {final.Status}")
                : new Miss(Sayings.Unfinished("response", reply.Final));
    }

    private static Expectation Interim(CheckLine line)
    {
        var statuses = line.Words.Take("none") ? null : Matcher.ReadStatuses(line.Words);
        return OfReplies(line, reply => reply.Interim.Select(message => $"{message.Status}").ToList() switch
        {
            [] when statuses is null => reply.Final.HasHead ? null : new(Sayings.Unfinished("response", reply.Final)),
            [] => new("there is no interim response"),
            var seen => statuses?.Matches(seen) == true
                ? null
                : new($"the interim responses are {string.Join(' ', seen.Take(8))}"),
        });
    }

    private static Expectation State(CheckLine line, Func<HttpMessage, bool> holds, Nature nature = Nature.None) =>
        OfReplies(
        line,
        reply => holds(reply.Final) ? null
            : new(reply.Final.IsComplete ? $"the response is a complete {reply.Final.Status}" : Sayings.Unfinished(
                "response", reply.Final)),
        nature | Nature.Vague);

    /// <summary>The client can tell that it failed.</summary>
    private static Expectation Error(CheckLine line) =>
        State(line, message => !message.IsComplete || message.Status >= 500, Nature.AllowsBreak) with
        {
            Statuses = new(values => values.Any(status => status[0] == '5')),
        };

    private static Expectation WellFormedResponses(CheckLine line) => Standing(
        line, StandingChecks.Responses, seen =>
            seen.EachReply(line.Selector, reply => StandingChecks.Malformed("response", reply.Final)));

    private static Expectation WellFormedRequests(CheckLine line) =>
        Standing(line, StandingChecks.Requests, seen => line.Selector
        .Pick(seen.Arrived(line.Selector.PathEnd))
        .Select(request => StandingChecks.Malformed("request", request.Message))
        .FirstOrDefault(miss => miss is not null));

    private static Expectation Standing(CheckLine line, string name, Func<Observations, Miss?> check) =>
        new(line.Words, check, name == StandingChecks.Requests ? Nature.None : Nature.OfResponses)
        {
            Replaces = line.Selector.IsAll ? name : null,
        };

    private static Expectation OfReplies(CheckLine line, Func<Reply, Miss?> check, Nature nature = Nature.None) =>
        new(line.Words, seen => seen.EachReply(line.Selector, check), nature | Nature.OfResponses);
}
