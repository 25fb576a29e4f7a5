using RunTests.Proxy.Scripts;

namespace RunTests.Proxy.Judging;

/// <summary>Finds all that a test's requirements miss.</summary>
internal static class Judge
{
    public static List<Miss> Misses(IReadOnlyList<Requirement> requirements, Observations seen)
    {
        // A test may take over one of the standing checks, to make it advice.
        bool JudgedByTest(Subject subject, Aspect aspect) => requirements.Any(requirement =>
            requirement.Alternatives is [[{ Number: null, PathEnd: "" } only]] && (only.Subject, only.Aspect) == (subject, aspect));
        return [.. requirements.SelectMany(requirement => Misses(requirement, seen)), .. seen.Faults(JudgedByTest)];
    }

    /// <summary>When no alternative holds, the one that comes nearest speaks for them all: it is what the proxy set out to do.</summary>
    private static IEnumerable<Miss> Misses(Requirement requirement, Observations seen)
    {
        var outcomes = requirement.Alternatives
            .Select(checks => (Checks: checks.Count, Misses: checks.Select(seen.Check).OfType<Miss>().ToList()))
            .ToList();
        if (outcomes.Exists(outcome => outcome.Misses.Count == 0))
        {
            return [];
        }
        var nearest = outcomes
            .OrderByDescending(outcome => outcome.Checks - outcome.Misses.Count)
            .ThenByDescending(outcome => outcome.Misses.Exists(miss => miss.IsGrave))
            .ThenByDescending(outcome => outcome.Misses.Exists(IsSpecific))
            .ThenBy(outcome => outcome.Misses.Count)
            .First();
        return nearest.Misses.Select(miss => miss with { Among = outcomes.Count > 1 ? requirement : null });
    }

    /// <summary>That a message was not refused says less than what was wrong with it.</summary>
    private static bool IsSpecific(Miss miss) => miss.Expected?.Aspect is not (Aspect.Status or Aspect.State or Aspect.Requests or Aspect.Complete);
}
