namespace RunTests.Engine.Results;

/// <summary>What a finding counts as.</summary>
internal enum Weight
{
    Failure,
    Warning,

    /// <summary>A difference that is known, and has a stated reason.</summary>
    Deviation,
}

/// <summary>How a finding compares with a baseline.</summary>
internal enum BaselineMark
{
    None,
    Recorded,
    Worse,
    NewTest,
}

/// <summary>One expectation that did not hold.</summary>
/// <param name="Seen">What happened instead, in words that do not vary from run to run.</param>
internal sealed record Finding(Weight Weight, string Expected, string Seen)
{
    /// <summary>The kinds of harm, worst first.</summary>
    public static IReadOnlyList<string> Harms { get; } =
        ["crash", "desync", "disclosure", "content", "outage", "rule", "style"];

    /// <summary>Why a deviation is accepted.</summary>
    public string Reason { get; init; } = "";

    /// <summary>One of <see cref="Harms"/>.</summary>
    public string Harm { get; init; } = "";

    public BaselineMark Mark { get; init; }
}

/// <summary>The rule that a test stands for.</summary>
internal sealed record Rule(string Topic, string Level, string Clause);
