using RunTests.Servers.Hosting;

namespace RunTests.Servers.Tftp;

/// <summary>This folder's rows of the server table.</summary>
internal static class TftpKinds
{
    public static ServerKind[] Rows { get; } = [];
}
