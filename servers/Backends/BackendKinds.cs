using RunTests.Servers.Hosting;

namespace RunTests.Servers.Backends;

/// <summary>This folder's rows of the server table.</summary>
internal static class BackendKinds
{
    public static ServerKind[] Rows { get; } = [];
}
