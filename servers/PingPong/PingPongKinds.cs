using RunTests.Servers.Hosting;

namespace RunTests.Servers.PingPong;

/// <summary>This folder's rows of the server table.</summary>
internal static class PingPongKinds
{
    public static ServerKind[] Rows { get; } = [];
}
