using RunTests.Proxy.Judging;

namespace RunTests.Proxy.Load;

/// <summary>The checks on sustained traffic, and on what it left behind in the proxy.</summary>
internal static class LoadChecks
{
    public static CheckRule[] Rows { get; } =
    [
        Row("traffic", "answered", seen => Without(Mishap.Lost, seen)),
        Row("traffic", "finished", seen => Without(Mishap.Cut, seen)),
        Row("traffic", "intact", seen => Without(Mishap.Crossed, seen)),
        Row("traffic", "once", seen => Without(Mishap.Doubled, seen)),
        .. Gauge.Rows.Select(gauge => Row("level", gauge.Name, seen => Level(gauge, seen))),
    ];

    private static CheckRule Row(string subject, string part, Func<Observations, Miss?> check) =>
        new(subject, part, line => [new(line.Words, check, Nature.Solitary | Nature.AllowsNoArrival)])
        {
            MostNumber = 0,
        };

    private static Miss? Without(Mishap mishap, Observations seen) => seen.Stage.State<Tally>() switch
    {
        { Visits: 0 } => seen.Unmade("the script sent no traffic"),
        var tally when tally.First(mishap) is { } saw =>
            new(saw) { Harm = mishap is Mishap.Crossed or Mishap.Doubled ? "content" : "outage" },
        _ => null,
    };

    private static Miss? Level(Gauge gauge, Observations seen) => seen.Stage.State<Tally>().Trends switch
    {
        [] => seen.Unmade("the script has no step that sends a counted amount of traffic"),
        var trends when !trends.TrueForAll(trend => trend.IsMeasured(gauge)) =>
            seen.Unmade($"the proxy's {gauge.Noun} cannot be measured; add process to <needs>"),
        var trends => trends.Exists(trend => trend.Leaks(gauge)) ? new($"the proxy's {gauge.Noun} keep growing") : null,
    };
}
