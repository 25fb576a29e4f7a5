using System.Globalization;

namespace RunTests.Engine.Results;

/// <summary>
/// Part <paramref name="Index"/>, from 0, of a selection that is split <paramref name="Count"/> ways.
/// </summary>
internal readonly record struct Subset(int Index, int Count)
{
    public const int MostParts = 10_000;

    /// <summary>Reads <c>I/N</c>; null if the text is anything else or I is not below N.</summary>
    public static Subset? Parse(string text) =>
        text.Split('/') is [var first, var second]
        && int.TryParse(first, NumberStyles.None, null, out var index)
            && int.TryParse(second, NumberStyles.None, null, out var count)
        && index < count && count <= MostParts
            ? new Subset(index, count)
            : null;

    public override string ToString() => $"{Index}/{Count}";
}

/// <summary>One part of a split.</summary>
/// <param name="Split">
/// A digest of which test went to which part. Parts cover a selection exactly once only if theirs are equal.
/// </param>
internal sealed record SubsetPart(Subset Subset, string Split)
{
    /// <summary>Empty for a part that was read from a report.</summary>
    public IReadOnlySet<TestId> Tests { get; init; } = new HashSet<TestId>();
}
