namespace RunTests.Servers.Hosting;

/// <summary>Every server that a test may name.</summary>
public static class ServerTable
{
    public static IReadOnlyList<ServerKind> Rows { get; } =
    [
        .. Http.HttpKinds.Rows,
        .. PingPong.PingPongKinds.Rows,
        .. Socks.SocksKinds.Rows,
        .. Tftp.TftpKinds.Rows,
        .. Mqtt.MqttKinds.Rows,
        .. Rtsp.RtspKinds.Rows,
        .. Dict.DictKinds.Rows,
        .. Telnet.TelnetKinds.Rows,
        .. Smb.SmbKinds.Rows,
        .. Dns.DnsKinds.Rows,
        .. Tls.TlsKinds.Rows,
        .. Programs.ProgramKinds.Rows,
        .. Fixtures.FixtureKinds.Rows,
        .. Backends.BackendKinds.Rows,
    ];
}
