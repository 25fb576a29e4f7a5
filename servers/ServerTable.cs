using RunTests.Servers.Dict;
using RunTests.Servers.Dns;
using RunTests.Servers.Hosting;
using RunTests.Servers.Mqtt;
using RunTests.Servers.Rtsp;
using RunTests.Servers.Smb;
using RunTests.Servers.Socks;
using RunTests.Servers.Telnet;
using RunTests.Servers.Tftp;
using RunTests.Servers.Tls;

namespace RunTests.Servers;

/// <summary>Every server that a test may name. A family with many rows keeps them in its own folder.</summary>
public static class ServerTable
{
    public static IReadOnlyList<ServerKind> Rows { get; } =
    [
        .. Http.HttpKinds.Rows,
        .. PingPongKinds.Rows,
        ServerKind.Plain("socks5", "SOCKSPORT", Transport.IPv4, SocksSession.ServeAsync)
            with { Aliases = ["socks4"], Relays = true, RequiredFeature = _ => null },
        ServerKind.Plain("socks5unix", "SOCKSUNIXPATH", Transport.Unix, SocksSession.ServeAsync)
            with { Relays = true, RequiredFeature = _ => null },
        DatagramServer.Kind("tftp", "TFTPPORT", Transport.IPv4, TftpMock.AnswerAsync),
        DatagramServer.Kind("tftp-ipv6", "TFTP6PORT", Transport.IPv6, TftpMock.AnswerAsync)
            with { RequiredFeature = _ => "tftp" },
        ServerKind.Plain("mqtt", "MQTTPORT", Transport.IPv4, MqttSession.ServeAsync),
        TlsLayer.Kind("mqtts", "MQTTSPORT", MqttSession.ServeAsync),
        ServerKind.Plain("rtsp", "RTSPPORT", Transport.IPv4, RtspSession.ServeAsync),
        ServerKind.Plain("rtsp-ipv6", "RTSP6PORT", Transport.IPv6, RtspSession.ServeAsync)
            with { RequiredFeature = _ => "rtsp" },
        ServerKind.Plain("dict", "DICTPORT", Transport.IPv4, DictMock.ServeAsync),
        ServerKind.Plain("telnet", "TELNETPORT", Transport.IPv4, TelnetMock.ServeAsync),
        ServerKind.Plain("smb", "SMBPORT", Transport.IPv4, SmbSession.ServeAsync),
        DnsServer.Kind,
        .. Programs.ProgramKinds.Rows,
        .. Fixtures.FixtureKinds.Rows,
    ];
}
