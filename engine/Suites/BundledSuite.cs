using RunTests.Format;
using RunTests.Format.Dialects;

namespace RunTests.Engine.Suites;

/// <summary>The project's own tests, inside the binary.</summary>
internal sealed class BundledSuite(Dialect? dialect) : Suite(".", dialect)
{
    private const string Prefix = "data/";

    public override string? Folder => null;

    /// <summary>Whether a test of this number and name is bundled. A copy in the user's folder is still that test.</summary>
    public static bool HasTest(int number, string name) =>
        BundledFiles.Read($"{Prefix}test{number}") is { } bytes && Latin1.Text(bytes).Contains($"<name>\n{name}\n", StringComparison.Ordinal);

    public override bool Contains(int number) => BundledFiles.Has(PathOf(number));

    public override string PathOf(int number) => $"{Prefix}test{number}";

    public override TestFile Read(int number) => TestFile.Decode(number, PathOf(number), BundledFiles.Read(PathOf(number))!);

    protected override IEnumerable<string> FileNames() => BundledFiles.Under(Prefix);

    protected override Dialect DeclaredDialect() => Dialect.Unmarked;
}
