using System.Collections.Concurrent;
using RunTests.Engine.Extension;
using RunTests.Proxy.Sites;

namespace RunTests.Proxy.Targets;

/// <summary>The proxy does not do what a test can take for granted, so the test fails without being played.</summary>
/// <param name="expected">What should have held.</param>
/// <param name="seen">What was seen, in words that do not vary from run to run.</param>
internal sealed class UnfitException(string expected, string seen) : Exception(seen)
{
    public string Expected => expected;

    /// <summary>What to do about it, and what the proxy logged.</summary>
    public string Advice { get; init; } = "";

    /// <summary>No other test could run either.</summary>
    public bool IsGeneral { get; init; }
}

/// <summary>
/// Finds out by trying what a target can do, once for a run, and holds a profile to what it declares.
/// </summary>
internal sealed class Survey(Target target)
{
    private const int MostTries = 2;
    private const string Caching = "caching";

    private readonly ConcurrentDictionary<(Capability Capability, Setup Setup), bool> _found = new();
    private bool? _cachesUnasked;

    /// <summary>What was found of a target that has no profile.</summary>
    public IEnumerable<string> Notes => _found
        .Where(_ => target.Profile.IsTried)
        .GroupBy(found => found.Key.Capability, found => found.Value)
        .GroupBy(same => same.Any(has => has), same => same.Key.Does)
        .OrderByDescending(group => group.Key)
        .Select(group =>
            $"Target: found by trying that it does {(group.Key ? "" : "not ")}{string.Join("; ", group.Order())}");

    /// <summary>Throws at once for what is known to be lacking. False if there is more to try.</summary>
    public bool Knows(Demand demand)
    {
        var knows = true;
        foreach (var key in Trials(demand))
        {
            knows &= _found.TryGetValue(key, out var has);
            if (knows && !has)
            {
                throw Lacking(key.Capability);
            }
        }
        return knows;
    }

    /// <exception cref="SkipException">The target lacks something that the test needs.</exception>
    /// <exception cref="UnfitException">Its profile says that it has it.</exception>
    public async Task RequireAsync(Demand demand, Lease lease)
    {
        foreach (var key in Trials(demand))
        {
            if (!_found.TryGetValue(key, out var has))
            {
                lease.Fitness.IsInDoubt = true;
                for (var tries = 0; !has && tries < MostTries; tries++)
                {
                    has = await key.Capability.Trial!(lease.Station.SiteOf(key.Setup));
                }
                has = _found.GetOrAdd(key, has);
            }
            if (!has)
            {
                throw Lacking(key.Capability);
            }
        }
    }

    /// <summary>Tells the lease whether a test that is not about caching meets a cache all the same.</summary>
    /// <exception cref="SkipException">It does, and is not for caches.</exception>
    public async Task LookForCacheAsync(Demand demand, Lease lease)
    {
        if (demand.Setup.Has(Caching) || target.Profile.IsEmbedded || !(demand.NeedsProof || demand.IsNotForCaches))
        {
            return;
        }
        var caches = _cachesUnasked ??= await target.Vocabulary.Find(Caching)!.Trial!(lease.Site);
        lease.MeetsCache = caches && demand.IsNotForCaches
            ? throw new SkipException("the target caches, and a cache need not keep this rule")
            : caches;
    }

    /// <summary>
    /// A user's own configuration may forward only the paths of their tests, so a profile is believed there.
    /// </summary>
    private IEnumerable<(Capability Capability, Setup Setup)> Trials(Demand demand) => target.Asked(demand)
        .Where(capability => capability is { Trial: not null, Name: not ("reverse" or "forward") })
        .Where(capability => target.Profile.IsTried || capability.IsCircumstance
            || (demand.NeedsProof && !capability.IsBelieved))
        .Select(capability => (capability, target.Profile.Resolve(demand.Setup)));

    private Exception Lacking(Capability capability) => target.Profile.IsTried || capability.IsCircumstance
        ? new SkipException(Target.Lack(capability))
        : new UnfitException($"can: {capability.Name}, as the profile declares", Target.Lack(capability))
        {
            Advice = $"Mend its configuration, or take {capability.Name} out of the profile.\n",
        };
}
