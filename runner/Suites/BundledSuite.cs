using System.Reflection;
using RunTests.Format;
using RunTests.Format.Dialects;

namespace RunTests.Runner.Suites;

/// <summary>The project's own tests, inside the binary.</summary>
internal sealed class BundledSuite(Dialect? dialect) : Suite(".", dialect)
{
    private const string Prefix = "data/";

    private static Assembly Resources => typeof(BundledSuite).Assembly;

    public override string? Folder => null;

    public override bool Contains(int number) => Resources.GetManifestResourceInfo(PathOf(number)) is not null;

    public override string PathOf(int number) => $"{Prefix}test{number}";

    public override TestFile Read(int number)
    {
        using var stream = Resources.GetManifestResourceStream(PathOf(number))!;
        var bytes = new byte[stream.Length];
        stream.ReadExactly(bytes);
        return TestFile.Decode(number, PathOf(number), bytes);
    }

    protected override IEnumerable<string> FileNames() =>
        Resources.GetManifestResourceNames().Where(name => name.StartsWith(Prefix, StringComparison.Ordinal)).Select(name => name[Prefix.Length..]);

    protected override Dialect DeclaredDialect() => Dialect.Latest;
}
