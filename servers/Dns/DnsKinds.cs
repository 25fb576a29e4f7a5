using RunTests.Servers.Hosting;

namespace RunTests.Servers.Dns;

/// <summary>This folder's rows of the server table.</summary>
internal static class DnsKinds
{
    public static ServerKind[] Rows { get; } =
    [
        DatagramServer.Kind("dns", "DNSPORT", Transport.IPv4, DnsMock.AnswerAsync) with { RequiredFeature = _ => null },
    ];
}
