using RunTests.Proxy.Messages;

namespace RunTests.Proxy.Judging;

/// <summary>
/// What is wrong whatever a test asks. A test may write one of the named checks out, to make it advice.
/// </summary>
internal static class StandingChecks
{
    public const string Timely = "response timely";
    public const string Requests = "request well-formed";
    public const string Responses = "response well-formed";

    /// <summary>How the miss of a wait starts.</summary>
    public const string InVain = "the client waited in vain for ";

    /// <summary>
    /// Statuses by which a proxy may rightly answer a valid request itself: a limit, a condition, or a lack.
    /// </summary>
    private static readonly int[] s_rightfulRefusals = [411, 412, 413, 414, 416, 417, 431, 501, 505];

    public static Miss? Stall(Observations seen) =>
        seen.Client.Stall is { } awaited ? new(InVain + awaited) : null;

    public static Miss? Malformed(string noun, HttpMessage message) =>
        message.Problem is { } problem ? new(Sayings.Malformed(noun, problem)) : null;

    /// <param name="replaced">The names of the checks that the test makes itself.</param>
    /// <param name="allowsBreak">A broken chunk is a fair way to tell a client that content is missing.</param>
    public static IEnumerable<Miss> Faults(Observations seen, IReadOnlySet<string> replaced, bool allowsBreak)
    {
        var responses = seen.Client.Replies.Select(reply => reply.Final)
            .Where(final => !(allowsBreak && final.HasHead));
        (string Name, IEnumerable<Miss?> Misses)[] checks =
        [
            (Timely, [Stall(seen)]),
            (Requests, seen.Requests.Select(request => Malformed("request", request.Message))),
            (Responses, responses.Select(final => Malformed("response", final))),
            ("", [seen.Client.Refusal is null ? null : Outage(
                "the client cannot connect", "the proxy accepts connections")]),
        ];
        return checks.Where(check => !replaced.Contains(check.Name))
            .SelectMany(check => check.Misses.OfType<Miss>().Take(1));
    }

    /// <summary>
    /// Whether the proxy did its part at all. Without this, a program that forwards nothing would pass many tests.
    /// </summary>
    /// <param name="needsArrival">
    /// The test scripts a reply, and nothing in it accepts that no backend is reached.
    /// </param>
    public static Miss? Idleness(Observations seen, bool needsArrival) =>
        seen.Client.ControlFailed
            ? Outage("an ordinary request does not reach a backend either", "the proxy forwards at all")
        : needsArrival && seen.Requests.Count == 0 ? Outage(seen.NothingArrived(), "the scripted response is asked for")
        : null;

    /// <summary>
    /// A valid request got the proxy's own redirection or error, or nothing, while the backends were healthy.
    /// </summary>
    public static bool IsOutage(Observations seen) =>
        !seen.Stage.Backends.Unhealthy && seen.Client.Replies.Exists(reply =>
        !reply.WasAbandoned
        && ((reply.Final.IsEmpty && !seen.Client.LeftEarly)
            || (seen.IsProxysOwn(reply.Final) && !s_rightfulRefusals.Contains(reply.Final.Status)))
        && !seen.Accepts(reply.Final.Status)
        && reply.Request?.Invoke() is { IsComplete: true });

    private static Miss Outage(string saw, string expected) =>
        new(saw) { Standing = expected, IsGrave = true, Harm = "outage" };
}
