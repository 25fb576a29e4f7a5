using RunTests.Servers.Hosting;

namespace RunTests.Servers.Socks;

/// <summary>This folder's rows of the server table.</summary>
internal static class SocksKinds
{
    public static ServerKind[] Rows { get; } =
    [
        ServerKind.Plain("socks5", "SOCKSPORT", Transport.IPv4, SocksSession.ServeAsync) with { Aliases = ["socks4"], Relays = true, RequiredFeature = _ => null },
        ServerKind.Plain("socks5unix", "SOCKSUNIXPATH", Transport.Unix, SocksSession.ServeAsync) with { Relays = true, RequiredFeature = _ => null },
    ];
}
