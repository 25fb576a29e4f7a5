using RunTests.Engine.Suites;
using RunTests.Format;
using RunTests.Proxy.Judging;
using RunTests.Proxy.Playing;
using RunTests.Proxy.Sites;
using RunTests.Servers.Hosting;

namespace RunTests.Proxy.Targets;

/// <summary>What one test asks of a target, as far as its file shows before its variables are known.</summary>
internal sealed record Demand(Setup Setup)
{
    public const string ServerName = "target";
    public const int MostRounds = 1000;

    /// <summary>The capabilities, beside the words of the setup.</summary>
    public IReadOnlyList<string> Needs { get; init; } = [];

    /// <summary>The test's own configuration, for any target.</summary>
    public IReadOnlyList<Section> Configuration { get; init; } = [];

    /// <summary>What tells its requests from those of other tests.</summary>
    public string Mark { get; init; } = "";

    /// <summary>
    /// An ordinary request must get through first. A user's own proxy may forward only the paths of their tests.
    /// </summary>
    public bool NeedsProof { get; init; } = true;

    /// <summary>It does not care about the proxy's pooled connections.</summary>
    public bool IsQuiet { get; init; }

    /// <summary>It may use a proxy at the same time as other such tests.</summary>
    public bool IsSociable { get; init; }

    /// <summary>
    /// It only asks a cache for resources of its own, one after another. Even its failure leaves the proxy as it was.
    /// </summary>
    public bool IsHarmless { get; init; }

    /// <summary>Its verdict depends on which backends the proxy takes to be up.</summary>
    public bool NeedsEveryBackend { get; init; }

    /// <summary>It forbids something that a cache may do, such as to keep a condition back.</summary>
    public bool IsNotForCaches { get; init; }

    /// <summary>Whether it means the same if the proxy speaks HTTP/2 to the backends unasked.</summary>
    public Func<bool> SuitsHttp2Backends { get; init; } = () => true;

    /// <summary>How long it waits by design.</summary>
    public TimeSpan Wait { get; init; }

    /// <summary>It pays to share even a proxy of which the runner could start another copy.</summary>
    public bool PrefersSharing => IsSociable && (IsHarmless || Wait >= TimeSpan.FromMilliseconds(500));

    /// <summary>How often it is played, unless a play fails. A fault that is a race needs several.</summary>
    public int Rounds { get; init; } = 1;

    public static bool IsMadeBy(TestCase outline) => Entry(outline) is not null;

    /// <summary>Null if the test does not use the target.</summary>
    public static Demand? Of(TestCase outline, Vocabulary vocabulary)
    {
        if (Entry(outline) is not { } argument)
        {
            return null;
        }
        var read = vocabulary.Language.TryRead(outline);
        var steps = read?.Steps.ToList() ?? [];
        var requests = steps.Select(step => step.Request).OfType<RequestLine>().ToList();
        var needs = outline.Entries("client", "needs").Where(need => need[0] != '#').ToList();
        var needsEveryBackend = needs.Contains("balancing") || steps.Exists(step => step.Has(Traits.Outage));
        var isQuiet = read is { IsQuiet: true, Client.Count: > 0 } && !needsEveryBackend;
        return new(new Setup(argument.Split(' ', StringSplitOptions.RemoveEmptyEntries)))
        {
            Needs = [.. needs.Union(steps.Select(step => step.Needs).OfType<string>())],
            Configuration = [.. outline.FindAll("client", "config")],
            Mark = $"{outline.Number}",
            NeedsProof = BundledSuite.HasTest(outline.Number, outline.Name),
            IsNotForCaches = outline.Keywords.Contains(Duty.NotForCaches),
            IsHarmless = isQuiet && argument.Split(' ').Contains("caching")
                && steps.TrueForAll(step => step.Awaits is null),
            IsQuiet = isQuiet,
            IsSociable = isQuiet && requests.Count > 0 && outline.Find("verify", "protocol") is null
                && requests.TrueForAll(request =>
                    request.Target.Contains("%TESTNUMBER") || request.Target.Contains($"/{outline.Number}")),
            NeedsEveryBackend = needsEveryBackend,
            Wait = steps.Aggregate(TimeSpan.Zero, (sum, step) => sum + step.Lasts),
            Rounds = RoundsOf(outline.Find("client", "raw")) ?? 1,
        };
    }

    /// <summary>Null if the attribute makes no sense.</summary>
    public static int? RoundsOf(Section? raw) =>
        int.TryParse(raw?.Attribute("rounds") ?? "1", out var rounds) && rounds is >= 1 and <= MostRounds
            ? rounds
            : null;

    private static string? Entry(TestCase outline) => outline.Entries("client", "server")
        .Select(ServerSet.SplitEntry)
        .Where(entry => entry.Name == ServerName)
        .Select(entry => entry.Argument)
        .FirstOrDefault();
}
