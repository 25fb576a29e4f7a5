using RunTests.Servers.Hosting;

namespace RunTests.Servers.Tls;

/// <summary>This folder's rows of the server table.</summary>
internal static class TlsKinds
{
    public static ServerKind[] Rows { get; } = [];
}
