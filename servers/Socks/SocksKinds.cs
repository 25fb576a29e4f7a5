using RunTests.Servers.Hosting;

namespace RunTests.Servers.Socks;

/// <summary>This folder's rows of the server table.</summary>
internal static class SocksKinds
{
    public static ServerKind[] Rows { get; } = [];
}
