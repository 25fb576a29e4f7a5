using RunTests.Servers.Hosting;

namespace RunTests.Servers.Http;

/// <summary>This folder's rows of the server table.</summary>
internal static class HttpKinds
{
    public static ServerKind[] Rows { get; } = [];
}
