using RunTests.Servers.Hosting;

namespace RunTests.Servers.Tftp;

/// <summary>This folder's rows of the server table.</summary>
internal static class TftpKinds
{
    public static ServerKind[] Rows { get; } =
    [
        DatagramServer.Kind("tftp", "TFTPPORT", Transport.IPv4, TftpMock.AnswerAsync),
        DatagramServer.Kind("tftp-ipv6", "TFTP6PORT", Transport.IPv6, TftpMock.AnswerAsync) with { RequiredFeature = _ => "tftp" },
    ];
}
