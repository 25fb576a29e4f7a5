namespace RunTests.Proxy.Messages;

/// <summary>The answer to one request.</summary>
/// <param name="Final">Empty if none came.</param>
internal sealed record Reply(IReadOnlyList<HttpMessage> Interim, HttpMessage Final)
{
    /// <summary>
    /// More interim responses than this make the answer malformed, so that no peer can send them for ever.
    /// </summary>
    public const int MostInterim = 1000;

    /// <summary>Reads what the client had sent as its request; null if the script did not mark one.</summary>
    public Func<HttpMessage>? Request { get; init; }

    /// <summary>The script itself left before the end, so it is no fault that the rest is missing.</summary>
    public bool WasAbandoned { get; init; }

    /// <summary>Which of the backends' requests arrived between the start of its request and its own end.</summary>
    public Range Arrivals { get; init; } = ..;

    /// <summary>Its stream was reset in place of any response, which is how HTTP/2 refuses without a status.</summary>
    public bool WasReset { get; init; }

    public static HttpMessage Endless() =>
        new() { IsEmpty = false, Problem = $"more than {MostInterim} interim responses came before it" };
}
