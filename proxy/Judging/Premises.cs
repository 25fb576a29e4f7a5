using RunTests.Engine.Extension;

namespace RunTests.Proxy.Judging;

/// <summary>
/// Some rules bind only a proxy that makes some choice, such as to store a response. A premise asks whether it did.
/// If not, the lines after it are not judged, and the test is a skip unless something else was missed.
/// </summary>
internal static class Premises
{
    public static CheckRule[] Rows { get; } =
    [
        new("given", "", line =>
            [.. line.ReadInner().Select(check => check with { Nature = check.Nature | Nature.Premise })]),
    ];

    /// <summary>
    /// Whether the proxy chose otherwise. Damage and an outage are no choice, so they are misses here too.
    /// </summary>
    public static Miss? Unmet(Requirement requirement, Observations seen) => requirement.Expectations
        .Where(check => check.Is(Nature.Premise) && !(check.Is(Nature.OfResponses) && StandingChecks.IsOutage(seen)))
        .Select(check => check.Check(seen))
        .FirstOrDefault(miss => miss is { IsGrave: false });

    public static SkipException Skip(Miss unmet) => new($"the target gives this rule no occasion: {unmet.Saw}");
}
