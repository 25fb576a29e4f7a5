using RunTests.Servers.Hosting;

namespace RunTests.Servers.Telnet;

/// <summary>This folder's rows of the server table.</summary>
internal static class TelnetKinds
{
    public static ServerKind[] Rows { get; } =
    [
        ServerKind.Plain("telnet", "TELNETPORT", Transport.IPv4, TelnetMock.ServeAsync),
    ];
}
