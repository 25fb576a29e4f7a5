using RunTests.Proxy.Scripts;

namespace RunTests.Proxy.Judging;

/// <summary>Something that did not hold.</summary>
/// <param name="Expected">Null for a fault that no test needs to ask about.</param>
/// <param name="Saw">What was seen instead. A profile's deviations quote these words, so they must not vary from run to run.</param>
internal sealed record Miss(Expectation? Expected, string Saw)
{
    public const int LongestQuote = 64;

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
