using RunTests.Format;
using RunTests.Format.Dialects;

namespace RunTests.Engine.Suites;

/// <summary>Several suites as one. Where two have the same number, the earlier hides the later.</summary>
internal sealed class LayeredSuite(IReadOnlyList<Suite> layers, string description) : Suite(layers[0].SourceName, null)
{
    public override string? Folder => layers[0].Folder;

    public override string? GuardedFolder =>
        layers.Select(layer => layer.GuardedFolder).FirstOrDefault(folder => folder is not null);

    public override string Description => description;

    public override Suite LayerOf(int number) =>
        (layers.FirstOrDefault(layer => layer.Contains(number)) ?? layers[^1]).LayerOf(number);

    public override bool Contains(int number) => layers.Any(layer => layer.Contains(number));

    public override string PathOf(int number) => LayerOf(number).PathOf(number);

    public override TestFile Read(int number) => LayerOf(number).Read(number);

    public override TestFile? ReadDisabled() =>
        layers.Select(layer => layer.ReadDisabled()).FirstOrDefault(file => file is not null);

    public override Dialect DialectOf(TestFile file) => LayerOf(file.Number).DialectOf(file);

    public override string Resolve(string word) => layers.Aggregate(word, (resolved, layer) => layer.Resolve(resolved));

    public override IEnumerable<string> Strays() => layers.SelectMany(layer => layer.Strays());

    protected override IEnumerable<int> ListNumbers() => layers.SelectMany(layer => layer.Numbers).Distinct();

    protected override Dialect DeclaredDialect() => layers[0].Dialect;
}
