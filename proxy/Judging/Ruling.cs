using RunTests.Proxy.Scripts;
using RunTests.Proxy.Targets;

namespace RunTests.Proxy.Judging;

/// <summary>Sorts the misses of one test into failures, warnings and known deviations.</summary>
/// <param name="binding">The test's rule is a MUST for this target, or is about content.</param>
/// <param name="deviations">What the target's profile records for this test.</param>
internal sealed class Ruling(IReadOnlyList<Miss> misses, bool binding, IReadOnlyList<Deviation> deviations)
{
    private readonly List<Miss> _unexcused = [.. misses.Where(miss => !deviations.Any(deviation => deviation.Excuses(miss.Saw)))];

    /// <summary>What was expected and what was seen; null if nothing fails the test.</summary>
    public string? Failure => _unexcused.Exists(Fails)
        ? string.Concat(_unexcused.GroupBy(Expected).Select(same => same.Key + string.Concat(same.Select(miss => $"    seen: {miss.Saw}\n").Distinct())))
        : null;

    public IEnumerable<string> Warnings(Duty duty, string target)
    {
        var clause = duty.Clause.Length > 0 ? $" ({duty.Clause})" : "";
        var occurring = deviations.Where(deviation => misses.Any(miss => deviation.Excuses(miss.Saw))).ToList();
        foreach (var reason in occurring.Select(deviation => deviation.Reason).Distinct())
        {
            yield return $"known deviation of {target}: {reason}";
        }
        if (deviations.Count > 0 && occurring.Count == 0)
        {
            yield return $"this deviation of {target} no longer occurs, so take it out of the profile: {deviations[0].Reason}";
        }
        if (_unexcused.Count > 0 && !_unexcused.Exists(Fails))
        {
            yield return string.Join("; ", _unexcused.Select(miss => miss.Saw).Distinct()) + clause;
        }
    }

    private static string Expected(Miss miss) => miss switch
    {
        { Among: { } either } => $"expected: either {string.Join("\n          or ", either.Alternatives.Select(Describe))}\n",
        { Expected: { } expected } => $"expected: {Describe([expected])}\n",
        _ => "expected: valid messages on both sides, and no silence\n",
    };

    private static string Describe(IEnumerable<Expectation> checks) =>
        string.Join(" and ", checks.Select(check => check.Line.Text).Distinct().Select(text => text.Length > 2 * Miss.LongestQuote ? text[..(2 * Miss.LongestQuote)] + "..." : text));

    private bool Fails(Miss miss) => miss.Expected?.IsAdvice != true && (binding || miss.IsGrave);
}
