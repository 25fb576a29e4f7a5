namespace RunTests.Proxy.Exploring;

/// <summary>One way in which an exchange differs from the plainest GET.</summary>
/// <param name="Kind">
/// A noun phrase that all features of its sort share. Causes are told apart, and named, by these.
/// </param>
internal sealed record Feature(string Kind, Action<Draft> Apply)
{
    /// <summary>Features that are like it but simpler, the simplest first.</summary>
    public Func<IEnumerable<Feature>> Simpler { get; init; } = () => [];

    /// <summary>A feature with a size, which shrinks towards the least.</summary>
    public static Feature Sized(int size, int least, Func<int, Feature> make) => make(size) with
    {
        Simpler = () => Enumerable.Range(0, 31)
            .Select(halvings => size - ((size - least) >> halvings))
            .Where(smaller => smaller < size)
            .Distinct()
            .Select(smaller => Sized(smaller, least, make)),
    };

    /// <summary>A feature made of some pieces, which shrinks by losing them.</summary>
    public static Feature Listed(IReadOnlyList<string> pieces, Func<string, Feature> make) =>
        make(string.Concat(pieces)) with
        {
            Simpler = () => pieces.Count < 2 ? [] : pieces.Select(piece => Listed([piece], make))
                .Concat(pieces.Select((_, left) => Listed([.. pieces.Where((_, index) => index != left)], make))),
        };
}

/// <summary>Some exchanges, one after another on a client's connection. Each is a list of features.</summary>
internal sealed record Sample(IReadOnlyList<IReadOnlyList<Feature>> Exchanges)
{
    private const string Reuse = "more than one request on a connection";

    /// <summary>The kinds of its features, in a fixed order.</summary>
    public List<string> Kinds =>
    [
        .. Exchanges.SelectMany(features => features).Select(feature => feature.Kind)
        .Distinct().Order(StringComparer.Ordinal),
        .. Exchanges.Count > 1 ? [Reuse] : Array.Empty<string>(),
    ];

    public List<Draft> Drafts =>
        [.. Exchanges.Select((features, index) => Draft.Of(features, index == Exchanges.Count - 1))];

    public Sample Without(string kind) => kind == Reuse
        ? new([Exchanges[0]])
        : new([.. Exchanges.Select(features => features.Where(feature => feature.Kind != kind).ToList())]);

    /// <summary>Samples that are one step smaller, the boldest steps first.</summary>
    public IEnumerable<Sample> Smaller()
    {
        var places = Enumerable.Range(0, Exchanges.Count).ToList();
        var singles = Exchanges.Count > 2 ? places.Select(kept => new Sample([Exchanges[kept]])) : [];
        var fewer = Exchanges.Count > 1
            ? places.Select(lost => new Sample([.. Exchanges.Where((_, index) => index != lost)]))
            : [];
        var bare = places.Where(place => Exchanges[place].Count > 1).Select(place => With(place, []));
        var plainer =
            from place in places
            from feature in Exchanges[place]
            select With(place, [.. Exchanges[place].Where(other => !ReferenceEquals(other, feature))]);
        var simpler =
            from place in places
            from feature in Exchanges[place]
            from successor in feature.Simpler()
            select With(
                place, [.. Exchanges[place].Select(other => ReferenceEquals(other, feature) ? successor : other)]);
        return singles.Concat(fewer).Concat(bare).Concat(plainer).Concat(simpler);
    }

    private Sample With(int place, IReadOnlyList<Feature> features) =>
        new([.. Exchanges.Select((own, index) => index == place ? features : own)]);
}
