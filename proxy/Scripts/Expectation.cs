using RunTests.Format;

namespace RunTests.Proxy.Scripts;

/// <summary>What a line of <c>&lt;expect&gt;</c> looks at.</summary>
public enum Subject
{
    Request,
    Response,
    Backend,
    Connection,
    Tunnel,
}

/// <summary>Which part of its subject a line looks at.</summary>
public enum Aspect
{
    /// <summary>How far a response came, or whether a connection is open.</summary>
    State,
    WellFormed,
    Timely,
    Line,
    Method,
    Target,
    Version,
    Status,
    Interim,
    Header,
    Trailer,
    Body,
    Json,
    Requests,
    Complete,
    Reused,
}

/// <summary>One check by meaning.</summary>
public sealed record Expectation(SourceLine Line, Subject Subject, Aspect Aspect, Matcher Matcher)
{
    /// <summary>The number of the message, backend or connection; null for all of them.</summary>
    public int? Number { get; init; }

    /// <summary>Only requests whose path ends so are looked at.</summary>
    public string PathEnd { get; init; } = "";

    /// <summary>The name of a field, or the path of a JSON value.</summary>
    public string Name { get; init; } = "";

    /// <summary>The line starts with <c>should</c>, so a miss is a warning at any level.</summary>
    public bool IsAdvice { get; init; }
}

/// <summary>Holds when every expectation of one alternative does. A plain line is a requirement with one alternative.</summary>
public sealed record Requirement(IReadOnlyList<IReadOnlyList<Expectation>> Alternatives);
