using System.Collections.Concurrent;
using RunTests.Format;
using RunTests.Format.Dialects;

namespace RunTests.Engine.Suites;

/// <summary>The project's own tests, inside the binary.</summary>
internal sealed class BundledSuite(Dialect? dialect) : Suite(".", dialect)
{
    /// <summary>What the names of the suite's files start with, among the <see cref="BundledFiles"/>.</summary>
    public const string Prefix = "data/";

    private static readonly Lazy<Dictionary<int, string>> s_names = new(() => BundledFiles.Under(Prefix)
        .Select(name => (Number: NumberIn(Path.GetFileName(name.AsSpan())), Name: Prefix + name))
        .Where(file => file.Number is not null)
        .ToDictionary(file => file.Number!.Value, file => file.Name));

    /// <summary>A native binary goes through all resources to find one, and a test is read several times.</summary>
    private static readonly ConcurrentDictionary<string, byte[]?> s_read = new();

    public override string? Folder => null;

    /// <summary>
    /// Whether a test of this number and name is bundled. A copy in the user's folder is still that test.
    /// </summary>
    public static bool HasTest(int number, string name) =>
        Bytes(number) is { } bytes && Latin1.Text(bytes).Contains($"<name>\n{name}\n", StringComparison.Ordinal);

    public override bool Contains(int number) => s_names.Value.ContainsKey(number);

    public override string PathOf(int number) => $"{Prefix}test{number}";

    public override TestFile Read(int number) => TestFile.Decode(number, PathOf(number), Bytes(number));

    protected override IEnumerable<int> ListNumbers() => s_names.Value.Keys;

    protected override Dialect DeclaredDialect() => Dialect.Unmarked;

    private static byte[]? Bytes(int number) =>
        s_names.Value.TryGetValue(number, out var name) ? s_read.GetOrAdd(name, key => BundledFiles.Read(key)) : null;
}
