namespace RunTests.Engine.Client;

/// <summary>
/// The names that <c>&lt;features&gt;</c> and <c>%if</c> find true. Releases differ in their case, so that does not
/// count.
/// </summary>
internal sealed class FeatureSet
{
    private readonly Dictionary<string, Lazy<bool>> _features = new(StringComparer.OrdinalIgnoreCase);

    public bool Has(string name) => _features.TryGetValue(name, out var feature) && feature.Value;

    public void Set(string name, bool present) => _features[name] = new Lazy<bool>(value: present);

    /// <summary>For a feature that costs something to find out.</summary>
    public void SetWhenAsked(string name, Func<bool> find) => _features[name] = new Lazy<bool>(find);

    public void Add(IEnumerable<string> names)
    {
        foreach (var name in names)
        {
            Set(name, true);
        }
    }
}
