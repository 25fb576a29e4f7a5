namespace RunTests.Proxy.Judging;

/// <summary>Finds all that a test's requirements miss.</summary>
internal static class Judge
{
    /// <param name="isScripted">The test says what a backend answers.</param>
    /// <exception cref="Engine.Extension.SkipException">Nothing was missed, but a premise does not hold.</exception>
    public static List<Miss> Misses(IReadOnlyList<Requirement> requirements, Observations seen, bool isScripted)
    {
        var statuses = requirements.SelectMany(requirement => requirement.Expectations).Select(check => check.Statuses);
        seen.Accepts = status => statuses.Any(matcher => matcher?.Matches([$"{status}"]) == true);
        Miss? unmet = null;
        var outcomes = requirements
            .TakeWhile(requirement => (unmet = Premises.Unmet(requirement, seen)) is null)
            .Select(requirement => Decide(requirement, seen))
            .ToList();
        var held = outcomes.SelectMany(outcome => outcome.Held).ToList();
        var replaced = requirements
            .Select(requirement => requirement.Alternatives is [[var only]] ? only.Replaces : null)
            .OfType<string>().ToHashSet();
        List<Miss> misses =
        [
            .. outcomes.SelectMany(outcome => outcome.Misses),
            .. StandingChecks.Faults(seen, replaced, held.Exists(check => check.Is(Nature.AllowsBreak))),
        ];
        var needsArrival = isScripted && !seen.Stage.Backends.HadOutage && !seen.Client.LeftEarly
            && !held.Exists(check => ExcusesSilence(check, seen));
        if (StandingChecks.Idleness(seen, needsArrival) is { } idleness)
        {
            // A miss that says so already is enough.
            var says = !seen.Client.ControlFailed
                && misses.Exists(miss => miss.Expected is { Force: not Force.Should });
            return says ? [.. misses.Select(miss => miss with { IsGrave = true })] : [.. misses, idleness];
        }
        if (misses.Count == 0 && unmet is not null)
        {
            throw Premises.Skip(unmet);
        }
        return misses.Count > 0 && StandingChecks.IsOutage(seen)
            ? [.. misses.Select(miss => miss with { IsGrave = true, Harm = miss.Harm ?? "outage" })]
            : misses;
    }

    private static bool ExcusesSilence(Expectation check, Observations seen) => check.Is(Nature.AllowsNoArrival)
        || (check.Statuses is not null && seen.Client.Replies.Exists(reply => reply.Final.Status is >= 300 and < 500));

    /// <summary>
    /// When no alternative holds, the one that comes nearest speaks for them all: it is what the proxy set out to do.
    /// </summary>
    private static Outcome Decide(Requirement requirement, Observations seen)
    {
        var outcomes = requirement.Alternatives.Select(checks => Try(checks, seen)).ToList();
        var nearest = outcomes.Find(outcome => outcome.Misses.Count == 0)
            ?? outcomes.Find(outcome =>
                outcome.Held.Count > 0 && outcome.Misses.TrueForAll(miss => miss.Expected!.Force == Force.Should)
                && outcome.Held.Exists(check => check.Force != Force.Should))
            ?? outcomes
                .OrderByDescending(outcome => outcome.Held.Count)
                .ThenByDescending(outcome => outcome.Misses.Exists(miss => miss.IsGrave))
                .ThenByDescending(outcome => outcome.Misses.Exists(miss => !miss.Expected!.Is(Nature.Vague)))
                .ThenBy(outcome => outcome.Misses.Count)
                .First();
        return outcomes.Count == 1
            ? nearest
            : nearest with { Misses = [.. nearest.Misses.Select(miss => miss with { Among = requirement })] };
    }

    private static Outcome Try(IReadOnlyList<Expectation> checks, Observations seen)
    {
        var outcome = new Outcome([], []);
        foreach (var check in checks)
        {
            if (check.Check(seen) is { } miss)
            {
                outcome.Misses.Add(miss with { Expected = check });
            }
            else
            {
                outcome.Held.Add(check);
            }
        }
        return outcome;
    }

    private sealed record Outcome(List<Expectation> Held, List<Miss> Misses);
}
