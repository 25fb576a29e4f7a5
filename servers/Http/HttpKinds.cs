using RunTests.Servers.Hosting;
using RunTests.Servers.Tls;

namespace RunTests.Servers.Http;

/// <summary>The rows of the server table for the scripted HTTP mock, in all its guises.</summary>
internal static class HttpKinds
{
    private static readonly ConnectionHandler s_origin =
        (connection, exchange) => new HttpSession(connection, exchange, HttpRole.Origin).RunAsync();
    private static readonly ConnectionHandler s_proxy =
        (connection, exchange) => new HttpSession(connection, exchange, HttpRole.Proxy).RunAsync();

    public static ServerKind[] Rows { get; } =
    [
        ServerKind.Plain("http", "HTTPPORT", Transport.IPv4, s_origin),
        ServerKind.Plain("http-ipv6", "HTTP6PORT", Transport.IPv6, s_origin),
        ServerKind.Plain("http-unix", "HTTPUNIXPATH", Transport.Unix, s_origin),
        ServerKind.Plain("http-proxy", "PROXYPORT", Transport.IPv4, s_proxy) with { Relays = true },
        TlsLayer.Kind("https", "HTTPSPORT", s_origin),
        TlsLayer.Kind("https-mtls", "HTTPS-MTLSPORT", s_origin, clientCertificate: true),
        TlsLayer.Kind("https-proxy", "HTTPSPROXYPORT", s_proxy) with { Relays = true },
        ServerKind.Plain("gopher", "GOPHERPORT", Transport.IPv4, GopherSession.RunAsync),
        ServerKind.Plain("gopher-ipv6", "GOPHER6PORT", Transport.IPv6, GopherSession.RunAsync),
        TlsLayer.Kind("gophers", "GOPHERSPORT", GopherSession.RunAsync),
    ];
}
