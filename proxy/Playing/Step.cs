using RunTests.Proxy.Scripts;

namespace RunTests.Proxy.Playing;

/// <summary>Whose script a step may stand in.</summary>
[Flags]
internal enum Side
{
    Client = 1,
    Backend = 2,
    Both = Client | Backend,
}

/// <summary>What can be known of a step without playing it.</summary>
[Flags]
internal enum Traits
{
    None = 0,

    /// <summary>It only adds to the next write. Before any other step, what was gathered is sent.</summary>
    Gathers = 1,

    /// <summary>What was gathered before it is sent one byte at a time.</summary>
    Trickles = 2,

    /// <summary>It could affect another test on the same proxy, or be affected by one.</summary>
    Solitary = 4,

    /// <summary>It takes a backend down.</summary>
    Outage = 8,

    /// <summary>As the first step of a reply: the reply starts without waiting for the request's content.</summary>
    Early = 16,

    /// <summary>A script whose peer has gone goes on from here.</summary>
    Resumes = 32,
}

/// <summary>One step of a script.</summary>
/// <param name="Words">The line that it was read from.</param>
internal sealed record Step(Words Words, Func<Player, Task> Act, Traits Traits = Traits.None)
{
    /// <summary>The bytes that it sends, if they are known beforehand.</summary>
    public Payload? Data { get; init; }

    /// <summary>The request that it opens.</summary>
    public RequestLine? Request { get; init; }

    /// <summary>The signal that it raises.</summary>
    public string? Raises { get; init; }

    public string? Awaits { get; init; }

    /// <summary>What the target must be able to do for it.</summary>
    public string? Needs { get; init; }

    /// <summary>How long it takes by design.</summary>
    public TimeSpan Lasts { get; init; }

    public static Step Send(Words words, Payload data) =>
        Do<Player>(words, player => player.Write(data.Bytes), Traits.Gathers) with { Data = data };

    public static Step Of<TPlayer>(Words words, Func<TPlayer, Task> act, Traits traits = Traits.None)
        where TPlayer : Player => new(words, player => act((TPlayer)player), traits);

    public static Step Do<TPlayer>(Words words, Action<TPlayer> act, Traits traits = Traits.None)
        where TPlayer : Player => new(
            words,
            player =>
            {
                act((TPlayer)player);
                return Task.CompletedTask;
            },
            traits);

    public bool Has(Traits trait) => (Traits & trait) != 0;
}

/// <summary>A request as a script names it, before the kind of proxy decides its form.</summary>
internal sealed record RequestLine(string Method, string Target, string Version = "HTTP/1.1");

/// <summary>A row of the step table.</summary>
/// <param name="Verb">One word, or two. A line is read by the longest verb that fits it.</param>
/// <param name="Read">Reads the rest of the line.</param>
internal sealed record StepRule(string Verb, Side Side, Func<Words, Step[]> Read);
