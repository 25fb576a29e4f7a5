using RunTests.Proxy.Cases;
using RunTests.Proxy.Judging;
using RunTests.Proxy.Scripts;
using RunTests.Proxy.Sites;
using RunTests.Proxy.Targets;

namespace RunTests.Proxy.Exploring;

/// <summary>
/// Plays samples through a proxy in rounds. A round's samples run side by side, and its misses are then looked
/// into alone and in order, so the outcome does not depend on how many run at once.
/// </summary>
/// <param name="jobs">How many samples run at once.</param>
internal sealed class Explorer(Tenancy tenancy, int seed, int jobs)
{
    public const int MostCauses = 50;

    private const int Round = 48;
    private const int MostShrinkSteps = 600;
    private const int Confirmations = 4;

    private static readonly Miss s_crash = new("the target crashed") { Harm = "crash" };

    private readonly List<Cause> _causes = [];

    public IEnumerable<Cause> Causes => _causes.Where(cause => !cause.IsVariant);

    /// <summary>How many requests have been played, not counting those of the shrinking.</summary>
    public int Played { get; private set; }

    /// <summary>Misses that did not come again when their sample was played alone.</summary>
    public int Unconfirmed { get; private set; }

    /// <summary>Going on would only find the same again.</summary>
    public bool IsExhausted => Causes.Count() >= MostCauses || _causes.Exists(cause => cause.Kinds.Count == 0);

    /// <summary>A wait that is far more than a sound proxy needs, and short enough to shrink a stall with.</summary>
    private TimeSpan Hasty => tenancy.Site.Patience / 20;

    /// <summary>Content that was wrong beside other exchanges, in a round in which no sample fails by itself.</summary>
    public int Crossed { get; private set; }

    /// <summary>Whether the versions of HTTP in use can say all that an exchange does; null if both are 1.1.</summary>
    public Func<ProxyCase, bool>? IsCarried { get; init; }

    /// <param name="upgrades">The proxy passes upgrades on.</param>
    /// <param name="progress">Is called after each round.</param>
    public async Task RunAsync(int exchanges, bool upgrades, Action progress)
    {
        for (var next = 0; Played < exchanges && !IsExhausted; progress())
        {
            var samples = new List<Sample>();
            for (; samples.Count < Round && Played < exchanges; Played += samples[^1].Exchanges.Count)
            {
                var sample = Avoiding(Generator.Make(seed, next), next++);
                sample = sample.Kinds.Where(kind => !upgrades && kind.StartsWith(CourseFeatures.AnUpgrade))
                    .Aggregate(sample, (fewer, kind) => fewer.Without(kind));
                samples.Add(Carried(new([.. sample.Exchanges.Take(exchanges - Played)])));
            }
            await PlayRoundAsync(samples);
        }
        if (await tenancy.CrashAsync() is { } crash)
        {
            throw new UnfitException("the proxy keeps running", $"the target crashed: {crash}");
        }
    }

    private async Task PlayRoundAsync(List<Sample> samples)
    {
        var misses = new List<Miss>[samples.Count];
        await Parallel.ForAsync(
            0, samples.Count, new ParallelOptions { MaxDegreeOfParallelism = jobs }, async (index, _) =>
            misses[index] = await PlayAsync(samples[index], 2 * Hasty, alone: false));
        var unconfirmed = Unconfirmed;
        foreach (var (index, sample) in samples.Index().Where(played => misses[played.Index].Count > 0 && !IsExhausted))
        {
            await LookIntoAsync(sample, index);
        }
        if (Unconfirmed - unconfirmed == misses.Count(own => own.Count > 0))
        {
            Crossed += misses.Count(own =>
                own.Exists(miss => miss.Sort?.EndsWith(IntactChecks.ContentChanges) == true));
        }
    }

    /// <summary>Leaves out the features that do not suit by themselves, and then others until the rest does.</summary>
    private Sample Carried(Sample sample)
    {
        if (Suits(sample))
        {
            return sample;
        }
        var kinds = sample.Kinds;
        var unsuited = kinds.Where(kind =>
            !Suits(kinds.Except([kind]).Aggregate(sample, (rest, other) => rest.Without(other))));
        return unsuited.Union(kinds).Aggregate(sample, (rest, kind) => Suits(rest) ? rest : rest.Without(kind));
    }

    private bool Suits(Sample sample) => IsCarried?.Invoke(Read(sample, "mark")) != false;

    private ProxyCase Read(Sample sample, string mark)
    {
        // The path is as long as in a written test, since a fault may lie at a buffer's edge.
        var scripts = ScriptWriter.Write(sample, $"/{WrittenTest.FirstNumber}/{mark}", tenancy.Site.Route.Host);
        return tenancy.Site.Language.Read(Text(scripts.Raw), Text(scripts.Backend), Text(scripts.Expect));

        static string Text(List<string> lines) => string.Join('\n', lines);
    }

    private Sample Avoiding(Sample sample, int choice)
    {
        foreach (var cause in _causes.Where(cause => cause.IsAvoided && cause.Kinds.Count > 0))
        {
            sample = cause.IsIn(sample.Kinds) ? sample.Without(cause.Kinds[choice % cause.Kinds.Count]) : sample;
        }
        return sample;
    }

    private async Task LookIntoAsync(Sample played, int choice)
    {
        await tenancy.CrashAsync();
        var sample = Avoiding(played, choice);
        var misses = await AloneAsync(sample, Hasty);
        if (misses.Count == 0)
        {
            Unconfirmed += ReferenceEquals(sample, played) ? 1 : 0;
            return;
        }
        var (kinds, sort) = (sample.Kinds, Cause.SortOf(misses[0]));
        if (_causes.Find(cause => Cause.SortOf(cause.Miss) == sort && cause.IsIn(kinds)) is { } known)
        {
            known.Count++;
        }
        else
        {
            await AdmitAsync(await ShrinkAsync(sample, avoiding: true));
        }
    }

    /// <summary>Any miss will do: a smaller sample often shows the same fault more plainly.</summary>
    /// <param name="avoiding">It must not shrink into a known cause, which might hide a new one.</param>
    private async Task<Sample> ShrinkAsync(Sample sample, bool avoiding)
    {
        var steps = 0;
        for (var shrunk = true; shrunk;)
        {
            shrunk = false;
            foreach (var smaller in sample.Smaller().Where(Suits).TakeWhile(_ => ++steps <= MostShrinkSteps))
            {
                if ((!avoiding || ReferenceEquals(Avoiding(smaller, 0), smaller))
                    && (await AloneAsync(smaller, Hasty)).Count > 0)
                {
                    (sample, shrunk) = (smaller, true);
                    break;
                }
            }
        }
        return sample;
    }

    private async Task AdmitAsync(Sample sample)
    {
        List<Miss> misses = [];
        for (var round = 0; round < Confirmations; round++)
        {
            // Silence counts only if it also outlasts a longer wait.
            misses = await AloneAsync(sample, round == 0 ? 4 * Hasty : Hasty);
            if (misses.Count == 0)
            {
                Unconfirmed++;
                return;
            }
        }
        var isCostly = misses.Exists(miss => miss == s_crash || miss.Saw.StartsWith(StandingChecks.InVain));
        if (KnownAs(sample) is { } same)
        {
            same.Count++;
            return;
        }
        var isVariant = KnownAs(await ShrinkAsync(sample, avoiding: false)) is { } root
            && Cause.SortOf(root.Miss) == Cause.SortOf(misses[0]);
        _causes.Add(new Cause(misses[0], sample) { IsCostly = isCostly, IsVariant = isVariant });
    }

    private Cause? KnownAs(Sample sample) => _causes.Find(known => known.Kinds.SequenceEqual(sample.Kinds));

    /// <summary>Plays a sample on a proxy that has got over whatever came before.</summary>
    private async Task<List<Miss>> AloneAsync(Sample sample, TimeSpan patience)
    {
        await tenancy.RenewAsync();
        var misses = await PlayAsync(sample, patience, alone: true);
        var crashed = await tenancy.CrashAsync() is not null;
        if (misses.Count > 0 || crashed)
        {
            await tenancy.RenewAsync();
        }
        return crashed ? [s_crash] : misses;
    }

    private async Task<List<Miss>> PlayAsync(Sample sample, TimeSpan patience, bool alone)
    {
        var (site, mark) = (tenancy.Site, Site.Unique());
        var exchange = Read(sample, mark);
        var seen = await site.PlayAsync(exchange, mark, patience, stage => stage.KeepsConnections = !alone);
        return Judge.Misses(exchange.Requirements, seen, isScripted: true);
    }
}
