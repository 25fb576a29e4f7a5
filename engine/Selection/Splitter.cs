using RunTests.Engine.Results;

namespace RunTests.Engine.Selection;

/// <summary>Shares a selection out among machines.</summary>
internal static class Splitter
{
    /// <summary>
    /// Splits the selection, and returns this part's tests. Every machine gets the same split from the same tests
    /// and durations, in whatever order it has them: the longest test goes to the part with the least to do, and so on.
    /// </summary>
    /// <param name="durations">May be empty. A test that it lacks counts as the median.</param>
    public static SubsetPart Choose(
        this Subset subset, IEnumerable<TestId> selection, IReadOnlyDictionary<TestId, TimeSpan> durations)
    {
        var tests = selection.Distinct().ToList();
        var known = tests.Where(durations.ContainsKey).Select(test => durations[test]).Order().ToList();
        var median = known.Count == 0 ? TimeSpan.Zero : known[known.Count / 2];

        // No test is free, or all that took no time would pile up in one part.
        long Cost(TestId test) => Math.Max(1, (long)durations.GetValueOrDefault(test, median).TotalMilliseconds);

        var parts = new PriorityQueue<int, (long Load, int Part)>(
            Enumerable.Range(0, subset.Count).Select(part => (part, (0L, part))));
        var assigned = new SortedDictionary<TestId, int>();
        foreach (var test in tests.OrderByDescending(Cost).ThenBy(test => test))
        {
            parts.TryDequeue(out var part, out var priority);
            parts.Enqueue(part, (priority.Load + Cost(test), part));
            assigned[test] = part;
        }
        return new SubsetPart(subset, Fingerprint(assigned))
        {
            Tests = assigned.Where(pair => pair.Value == subset.Index).Select(pair => pair.Key).ToHashSet(),
        };
    }

    /// <summary>FNV-1a, which unlike <see cref="string.GetHashCode()"/> is the same in every process.</summary>
    private static string Fingerprint(SortedDictionary<TestId, int> assigned) =>
        assigned.SelectMany(pair => $"{pair.Key}>{pair.Value} ")
            .Aggregate(0xcbf29ce484222325, (hash, c) => (hash ^ c) * 0x100000001b3).ToString("x16");
}
