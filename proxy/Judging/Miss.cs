namespace RunTests.Proxy.Judging;

/// <summary>Something that did not hold.</summary>
/// <param name="Saw">
/// What was seen instead. Deviations and baselines quote these words, so they must not vary from run to run.
/// </param>
internal sealed record Miss(string Saw)
{
    public const int LongestQuote = 64;

    /// <summary>Null for a fault that no test needs to ask about.</summary>
    public Expectation? Expected { get; init; }

    /// <summary>What should have held, where there is no expectation to quote.</summary>
    public string Standing { get; init; } = "valid messages on both sides, and no silence";

    /// <summary>
    /// Words that all misses of its sort share, whatever the values; null if <see cref="Saw"/> will do.
    /// </summary>
    public string? Sort { get; init; }

    /// <summary>The harm that it does, if that is known from the miss alone.</summary>
    public string? Harm { get; init; }

    /// <summary>Content was lost or changed, or the check could not be made. That fails a test of any level.</summary>
    public bool IsGrave { get; init; }

    /// <summary>The alternatives of the <c>either</c> that it stands in; null outside one.</summary>
    public Requirement? Among { get; init; }

    /// <summary>A value in quotes, with the escapes that a test would use.</summary>
    public static string Quote(string value)
    {
        var shown = string.Concat(value.Take(LongestQuote).Select(letter => letter switch
        {
            '\r' => @"\r",
            '\n' => @"\n",
            '\t' => @"\t",
            < ' ' or > '~' => $@"\x{(int)letter:x2}",
            _ => $"{letter}",
        }));
        return value.Length > LongestQuote ? $"\"{shown}...\" ({value.Length} bytes)" : $"\"{shown}\"";
    }
}
