using RunTests.Proxy.Scripts;

namespace RunTests.Proxy.Judging;

/// <summary>What the first word of a line says about a miss.</summary>
internal enum Force
{
    /// <summary>The test's keywords decide.</summary>
    Plain,

    Must,
    Should,
}

/// <summary>What can be known of a check without making it.</summary>
[Flags]
internal enum Nature
{
    None = 0,

    /// <summary>Its miss says only that a message was or was not refused, and not what was wrong with it.</summary>
    Vague = 1,

    /// <summary>It looks at the client's responses.</summary>
    OfResponses = 2,

    /// <summary>It looks at what the backends' scripts do, so they must be given time to end.</summary>
    OfBackendScripts = 4,

    /// <summary>Other traffic through the proxy could change its outcome.</summary>
    Solitary = 8,

    /// <summary>Where it holds, the test accepts that nothing reaches a backend.</summary>
    AllowsNoArrival = 16,

    /// <summary>Where it holds, the test accepts a response that breaks off in its content.</summary>
    AllowsBreak = 32,

    /// <summary>It is one of the <see cref="Premises"/>.</summary>
    Premise = 64,
}

/// <summary>One check by meaning.</summary>
/// <param name="Words">The line that it was read from.</param>
/// <param name="Check">Returns the first way in which it does not hold, or null.</param>
internal sealed record Expectation(Words Words, Func<Observations, Miss?> Check, Nature Nature = Nature.None)
{
    public Force Force { get; init; }

    /// <summary>The standing check whose place it takes.</summary>
    public string? Replaces { get; init; }

    /// <summary>The statuses that it asks for.</summary>
    public Matcher? Statuses { get; init; }

    /// <summary>It looks only at requests whose path ends so.</summary>
    public string PathEnd { get; init; } = "";

    /// <summary>What it asks to be absent. A slip in that would go unnoticed.</summary>
    public Absence? Absence { get; init; }

    public IReadOnlyList<string> Signals { get; init; } = [];

    public bool Is(Nature nature) => (Nature & nature) != 0;
}

/// <summary>A field or a JSON value that a check can do without, or a member that it must lack.</summary>
internal sealed record Absence(string Name, bool IsJson, string? Member);

/// <summary>
/// Holds when every expectation of one alternative does. A plain line is a requirement with one alternative.
/// </summary>
internal sealed record Requirement(IReadOnlyList<IReadOnlyList<Expectation>> Alternatives)
{
    public IEnumerable<Expectation> Expectations => Alternatives.SelectMany(checks => checks);
}

/// <summary>Which messages, backend or connection a line is about.</summary>
/// <param name="Number">Null for all of them.</param>
/// <param name="PathEnd">Empty for any path.</param>
internal sealed record Selector(int? Number, string PathEnd)
{
    public bool IsAll => Number is null && PathEnd.Length == 0;

    public List<T> Pick<T>(IEnumerable<T> all) => [.. Number is { } place ? all.Skip(place - 1).Take(1) : all];
}

/// <summary>A line of <c>&lt;expect&gt;</c>, read as far as its rule.</summary>
/// <param name="ReadInner">Reads the rest of the line as a check of its own.</param>
internal sealed record CheckLine(Words Words, Selector Selector, Func<Expectation[]> ReadInner);

/// <summary>
/// A row of the table of check words. A line reads: subject, number, path, part, and what the rule takes.
/// </summary>
/// <param name="Part">Empty for a subject that has no parts, and then takes no number or path either.</param>
internal sealed record CheckRule(string Subject, string Part, Func<CheckLine, Expectation[]> Read)
{
    /// <summary>The highest number that may follow the subject; 0 if none may.</summary>
    public int MostNumber { get; init; } = 100_000;

    public bool TakesPath { get; init; }
}
