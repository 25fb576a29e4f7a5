using System.Globalization;
using RunTests.Runner.Reporting;

namespace RunTests.Runner.Selection;

/// <summary>Part <paramref name="Index"/>, from 0, of a selection that is split <paramref name="Count"/> ways.</summary>
internal readonly record struct Subset(int Index, int Count)
{
    public const int MostParts = 10_000;

    /// <summary>Reads <c>I/N</c>; null if the text is anything else or I is not below N.</summary>
    public static Subset? Parse(string text) =>
        text.Split('/') is [var first, var second]
        && int.TryParse(first, NumberStyles.None, null, out var index) && int.TryParse(second, NumberStyles.None, null, out var count)
        && index < count && count <= MostParts
            ? new Subset(index, count)
            : null;

    /// <summary>
    /// Splits the selection, and returns this part's tests. Every machine gets the same split from the same tests
    /// and durations, in whatever order it has them: the longest test goes to the part with the least to do, and so on.
    /// </summary>
    /// <param name="durations">May be empty. A test that it lacks counts as the median.</param>
    public SubsetPart Choose(IEnumerable<TestId> selection, IReadOnlyDictionary<TestId, TimeSpan> durations)
    {
        var tests = selection.Distinct().ToList();
        var known = tests.Where(durations.ContainsKey).Select(test => durations[test]).Order().ToList();
        var median = known.Count == 0 ? TimeSpan.Zero : known[known.Count / 2];

        // No test is free, or all that took no time would pile up in one part.
        long Cost(TestId test) => Math.Max(1, (long)durations.GetValueOrDefault(test, median).TotalMilliseconds);

        var parts = new PriorityQueue<int, (long Load, int Part)>(Enumerable.Range(0, Count).Select(part => (part, (0L, part))));
        var assigned = new SortedDictionary<TestId, int>();
        foreach (var test in tests.OrderByDescending(Cost).ThenBy(test => test))
        {
            parts.TryDequeue(out var part, out var priority);
            parts.Enqueue(part, (priority.Load + Cost(test), part));
            assigned[test] = part;
        }
        var index = Index;
        return new SubsetPart(this, Fingerprint(assigned)) { Tests = assigned.Where(pair => pair.Value == index).Select(pair => pair.Key).ToHashSet() };
    }

    public override string ToString() => $"{Index}/{Count}";

    /// <summary>FNV-1a, which unlike <see cref="string.GetHashCode()"/> is the same in every process.</summary>
    private static string Fingerprint(SortedDictionary<TestId, int> assigned) =>
        assigned.SelectMany(pair => $"{pair.Key}>{pair.Value} ").Aggregate(0xcbf29ce484222325, (hash, c) => (hash ^ c) * 0x100000001b3).ToString("x16");
}

/// <summary>One part of a split.</summary>
/// <param name="Split">A digest of which test went to which part. Parts cover a selection exactly once only if theirs are equal.</param>
internal sealed record SubsetPart(Subset Subset, string Split)
{
    /// <summary>Empty for a part that was read from a report.</summary>
    public IReadOnlySet<TestId> Tests { get; init; } = new HashSet<TestId>();
}
