using RunTests.Engine.Results;

namespace RunTests.Proxy.Judging;

/// <summary>Sorts the misses of one test into failures, warnings and known deviations.</summary>
/// <param name="gateway">The target is a reverse proxy.</param>
/// <param name="deviations">What the target's profile records for this test.</param>
internal sealed class Ruling(IReadOnlyList<Miss> misses, Duty duty, bool gateway, IReadOnlyList<Deviation> deviations)
{
    private readonly List<Miss> _unexcused =
    [
        .. misses.Where(miss => !deviations.Any(known => known.Excuses(miss.Saw))),
    ];

    /// <summary>What was expected and what was seen; null if nothing fails the test.</summary>
    public string? Failure => _unexcused.Exists(Fails)
        ? string.Concat(_unexcused.GroupBy(miss => Expected(miss, "\n          or ")).Select(same =>
            $"expected: {same.Key}\n" + string.Concat(same.Select(miss => $"    seen: {miss.Saw}\n").Distinct())))
        : null;

    public IEnumerable<Finding> Findings => misses.Select(FindingOf).Distinct();

    public IEnumerable<string> Warnings(string target)
    {
        var clause = duty.Clause.Length > 0 ? $" ({duty.Clause})" : "";
        var occurring = deviations.Where(deviation => misses.Any(miss => deviation.Excuses(miss.Saw))).ToList();
        foreach (var reason in occurring.Select(deviation => deviation.Reason).Distinct())
        {
            yield return $"known deviation of {target}: {reason}";
        }
        if (deviations.Any(deviation => !deviation.IsOccasional) && occurring.Count == 0)
        {
            yield return $"this deviation of {target} no longer occurs, so take it out of the profile: {deviations[0].Reason}";
        }
        if (_unexcused.Count > 0 && !_unexcused.Exists(Fails))
        {
            yield return string.Join("; ", _unexcused.Select(miss => miss.Saw).Distinct()) + clause;
        }
    }

    private static string Expected(Miss miss, string or) => miss switch
    {
        { Among: { } either } => $"either {string.Join(or, either.Alternatives.Select(Describe))}",
        { Expected: { } expected } => Describe([expected]),
        _ => miss.Standing,
    };

    private static string Describe(IEnumerable<Expectation> checks) => string.Join(" and ", checks
        .Select(check => check.Words.Line.Text)
        .Distinct()
        .Select(text => text.Length > 2 * Miss.LongestQuote ? text[..(2 * Miss.LongestQuote)] + "..." : text));

    private Finding FindingOf(Miss miss)
    {
        var known = deviations.FirstOrDefault(deviation => deviation.Excuses(miss.Saw));
        var weight = known is not null ? Weight.Deviation : Fails(miss) ? Weight.Failure : Weight.Warning;

        // Advice is about manners, even in a test whose main rule prevents harm.
        string?[] harms = miss.Expected?.Force == Force.Should
            ? [duty.IsStyle ? duty.Harm : "rule"]
            : [miss.Harm, duty.Harm];
        return new(weight, Expected(miss, " or "), miss.Saw)
        {
            Reason = known?.Reason ?? "",
            Harm = Finding.Harms.First(harms.Contains),
        };
    }

    private bool Fails(Miss miss) => miss.Expected?.Force switch
    {
        Force.Should => false,
        Force.Must => true,
        _ => miss.IsGrave || duty.Binds(gateway),
    };
}
