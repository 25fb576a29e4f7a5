namespace RunTests.Format;

/// <summary>The values that one instance of a file with <c>&lt;params&gt;</c> runs with.</summary>
public sealed class Parameters(IReadOnlyList<KeyValuePair<string, string>> values)
{
    public static Parameters None { get; } = new([]);

    public IReadOnlyList<KeyValuePair<string, string>> Values { get; } = values;

    /// <summary>The same values, and one more. It takes the place of an earlier one of its name.</summary>
    public Parameters With(string name, string value) =>
        new([.. Values.Where(pair => pair.Key != name), new(name, value)]);

    /// <summary>Whether a condition of the form <c>NAME=value</c> holds.</summary>
    public bool Satisfies(string condition) => Values.Any(pair => condition == $"{pair.Key}={pair.Value}");

    public override string ToString() => string.Join(',', Values.Select(pair => $"{pair.Key}={pair.Value}"));
}
