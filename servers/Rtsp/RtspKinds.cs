using RunTests.Servers.Hosting;

namespace RunTests.Servers.Rtsp;

/// <summary>This folder's rows of the server table.</summary>
internal static class RtspKinds
{
    public static ServerKind[] Rows { get; } = [];
}
