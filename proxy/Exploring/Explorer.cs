using RunTests.Proxy.Cases;
using RunTests.Proxy.Judging;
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

    private const int FirstRound = 48;
    private const int LongestRound = 384;
    private const int MostShrinkSteps = 600;
    private const int Confirmations = 4;

    private readonly SamplePlayer _player = new(tenancy);
    private readonly List<Cause> _causes = [];

    public IEnumerable<Cause> Causes => _causes.Where(cause => !cause.IsVariant);

    /// <summary>How many requests have been played, not counting those of the shrinking.</summary>
    public int Played { get; private set; }

    /// <summary>Misses that did not come again when their sample was played alone.</summary>
    public int Unconfirmed { get; private set; }

    /// <summary>Going on would only find the same again.</summary>
    public bool IsExhausted => Causes.Count() >= MostCauses || _causes.Exists(cause => cause.Kinds.Count == 0);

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
            // A round ends by waiting for its slowest sample, so rounds grow as new causes get rare.
            var (samples, size) = (new List<Sample>(), Math.Clamp(next / 8, FirstRound, LongestRound));
            for (; samples.Count < size && Played < exchanges; Played += samples[^1].Exchanges.Count)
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
            misses[index] = await _player.BesideOthersAsync(samples[index]));
        var unconfirmed = Unconfirmed;
        foreach (var (index, sample) in samples.Index().Where(played => misses[played.Index].Count > 0 && !IsExhausted))
        {
            await LookIntoAsync(sample, index, misses[index].Exists(SamplePlayer.IsSilence));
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

    private bool Suits(Sample sample) => IsCarried?.Invoke(_player.Read(sample, "mark")) != false;

    private Sample Avoiding(Sample sample, int choice)
    {
        foreach (var cause in _causes.Where(cause => cause.IsAvoided && cause.Kinds.Count > 0))
        {
            sample = cause.IsIn(sample.Kinds) ? sample.Without(cause.Kinds[choice % cause.Kinds.Count]) : sample;
        }
        return sample;
    }

    /// <summary>
    /// Each step that keeps a stall costs a whole wait, so a stall is first shrunk with a very short one. If the
    /// result is not confirmed, the proxy was only slow, and the work is done again with the usual wait.
    /// </summary>
    private async Task LookIntoAsync(Sample played, int choice, bool stalled)
    {
        await tenancy.CrashAsync();
        var sample = Avoiding(played, choice);
        foreach (var patience in stalled ? [_player.Glance, _player.Hasty] : new[] { _player.Hasty })
        {
            var misses = await _player.AloneAsync(sample, patience);
            if (misses.Count == 0)
            {
                Unconfirmed += ReferenceEquals(sample, played) ? 1 : 0;
                return;
            }
            var (kinds, sort) = (sample.Kinds, Cause.SortOf(misses[0]));
            if (_causes.Find(cause => Cause.SortOf(cause.Miss) == sort && cause.IsIn(kinds)) is { } known)
            {
                known.Count++;
                return;
            }
            if (await AdmitAsync(await ShrinkAsync(sample, patience, avoiding: true), patience))
            {
                return;
            }
        }
        Unconfirmed++;
    }

    /// <summary>Any miss will do: a smaller sample often shows the same fault more plainly.</summary>
    /// <param name="avoiding">It must not shrink into a known cause, which might hide a new one.</param>
    private async Task<Sample> ShrinkAsync(Sample sample, TimeSpan patience, bool avoiding)
    {
        var steps = 0;
        for (var shrunk = true; shrunk;)
        {
            shrunk = false;
            foreach (var smaller in sample.Smaller().Where(Suits).TakeWhile(_ => ++steps <= MostShrinkSteps))
            {
                if ((!avoiding || ReferenceEquals(Avoiding(smaller, 0), smaller))
                    && (await _player.AloneAsync(smaller, patience)).Count > 0)
                {
                    (sample, shrunk) = (smaller, true);
                    break;
                }
            }
        }
        return sample;
    }

    /// <returns>False if a rerun does not show the miss.</returns>
    private async Task<bool> AdmitAsync(Sample sample, TimeSpan patience)
    {
        List<Miss> misses = [];
        for (var rerun = 1; rerun < Confirmations; rerun++)
        {
            if ((misses = await _player.AloneAsync(sample, patience)).Count == 0)
            {
                return false;
            }
        }
        if (KnownAs(sample) is { } same)
        {
            same.Count++;
            return true;
        }
        var isVariant = KnownAs(await ShrinkAsync(sample, patience, avoiding: false)) is { } root
            && Cause.SortOf(root.Miss) == Cause.SortOf(misses[0]);

        // Silence is reported only if it also outlasts a long wait.
        if (!isVariant && (misses = await _player.AloneAsync(sample, 4 * _player.Hasty)).Count == 0)
        {
            return false;
        }
        var isCostly = misses.Exists(miss => miss == SamplePlayer.Crash || SamplePlayer.IsSilence(miss));
        _causes.Add(new Cause(misses[0], sample) { IsCostly = isCostly, IsVariant = isVariant });
        return true;
    }

    private Cause? KnownAs(Sample sample) => _causes.Find(known => known.Kinds.SequenceEqual(sample.Kinds));
}
