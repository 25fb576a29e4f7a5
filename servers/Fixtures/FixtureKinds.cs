using RunTests.Servers.Hosting;

namespace RunTests.Servers.Fixtures;

/// <summary>This folder's rows of the server table.</summary>
internal static class FixtureKinds
{
    public static ServerKind[] Rows { get; } = [];
}
