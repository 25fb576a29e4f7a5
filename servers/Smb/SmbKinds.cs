using RunTests.Servers.Hosting;

namespace RunTests.Servers.Smb;

/// <summary>This folder's rows of the server table.</summary>
internal static class SmbKinds
{
    public static ServerKind[] Rows { get; } =
    [
        ServerKind.Plain("smb", "SMBPORT", Transport.IPv4, SmbSession.ServeAsync),
    ];
}
