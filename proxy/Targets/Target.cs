using RunTests.Format;
using RunTests.Proxy.Sites;

namespace RunTests.Proxy.Targets;

/// <summary>
/// The proxy that a run tests, before anything is started: what is known of it, and which tests it can serve.
/// </summary>
/// <param name="Patience">How long the raw client waits in silence.</param>
internal sealed record Target(TargetProfile Profile, Vocabulary Vocabulary, TimeSpan Patience)
{
    private const string UsualPlace = "route";

    public static string Lack(Capability capability) => $"the target does not {capability.Does}";

    /// <summary>The known capabilities that a test asks for. A misspelt one is an error of its file.</summary>
    public IEnumerable<Capability> Asked(Demand demand) =>
        Profile.Resolve(demand.Setup).Words.Concat(demand.Needs).Select(Vocabulary.Find).OfType<Capability>();

    /// <summary>Why the test cannot run, as far as is known without trying; null if it may.</summary>
    public string? Lack(Demand demand) =>
        Asked(demand).Where(capability => !MayHave(capability, Profile.Resolve(demand.Setup)))
            .Select(Lack).FirstOrDefault()
        ?? (demand.Configuration.Count > 0 && !demand.Configuration.Any(IsForThis)
            ? "the target is not one that this test has a configuration for"
            : null);

    /// <summary>The test's configuration for this target, by place.</summary>
    /// <exception cref="TestFormatException">The profile has no such place, or the test fills it twice.</exception>
    public Dictionary<string, Section> Additions(Demand demand)
    {
        var additions = new Dictionary<string, Section>();
        foreach (var section in demand.Configuration.Where(IsForThis))
        {
            var (place, places) = (section.Attribute("place") ?? UsualPlace, Profile.Program.Places);
            if (!places.Contains(place))
            {
                throw section.Error(
                    $"the profile of {Profile.Name} has no place named {place}",
                    places.Count > 0
                        ? $"it has: {string.Join(", ", places.Distinct())}"
                        : $"mark one in it with: %place {place}");
            }
            if (!additions.TryAdd(place, section))
            {
                throw section.Error($"this test fills the place {place} twice", "join the two sections");
            }
        }
        return additions;
    }

    private bool IsForThis(Section configuration) => configuration.Attribute("target") is { } names
        ? names.Split([' ', ',']).Contains(Profile.Name)
        : Profile.Program.Places.Count > 0;

    private bool MayHave(Capability capability, Setup setup) =>
        Profile.IsTried && capability.Name is not ("reverse" or "forward")
        ? capability.Trial is not null
        : capability.IsCircumstance || Profile.Offers(capability.Name, setup);
}
