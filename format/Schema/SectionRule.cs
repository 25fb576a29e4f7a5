namespace RunTests.Format.Schema;

/// <summary>A row of <see cref="SectionTable"/>: where a section belongs and which attributes it takes.</summary>
public sealed record SectionRule(string Group, string Name, params string[] Attributes)
{
    /// <summary>The highest number that may follow the name, as in <c>&lt;file4&gt;</c>; 0 if none may.</summary>
    public int HighestNumber { get; init; }

    /// <summary>Whether a test may hold several. Otherwise the first counts and the rest are slips.</summary>
    public bool Repeatable { get; init; }

    /// <summary>False for a section of <c>&lt;verify&gt;</c> that only modifies other checks.</summary>
    public bool IsCheck { get; init; } = Group == "verify";

    /// <summary>Its content is bytes to send or to compare, not statements.</summary>
    public bool HoldsData => Attributes.Contains("nonewline");

    /// <summary>
    /// Reads the content without running anything, so that errors show before a run and in <c>--check</c>.
    /// </summary>
    /// <remarks>
    /// Throws <see cref="TestFormatException"/>. Under <c>--check</c> every server variable holds a placeholder number.
    /// </remarks>
    public Action<Section>? Validate { get; init; }

    public bool Matches(string name) =>
        name == Name || (HighestNumber > 0 && name.StartsWith(Name, StringComparison.Ordinal)
            && int.TryParse(name.AsSpan(Name.Length), System.Globalization.NumberStyles.None, null, out var number)
                && number <= HighestNumber);
}
