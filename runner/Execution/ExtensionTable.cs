using RunTests.Servers;
using RunTests.Servers.Hosting;

namespace RunTests.Runner.Execution;

/// <summary>Every feature that takes part in the life of a test. An earlier one wraps the later ones.</summary>
internal static class ExtensionTable
{
    /// <summary>Creating one must start nothing: listing and linting use them too.</summary>
    public static IReadOnlyList<ITestExtension> Create(Settings settings) =>
    [
        new Fixtures.FixtureExtension(),
        new Targets.TargetExtension(settings),
    ];

    public static IReadOnlyList<ServerKind> Servers(IEnumerable<ITestExtension> extensions) =>
        [.. extensions.SelectMany(extension => extension.Servers), .. ServerTable.Rows];
}
