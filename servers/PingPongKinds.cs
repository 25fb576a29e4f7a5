using RunTests.Servers.Ftp;
using RunTests.Servers.Hosting;
using RunTests.Servers.Imap;
using RunTests.Servers.PingPong;
using RunTests.Servers.Pop3;
using RunTests.Servers.Smtp;
using RunTests.Servers.Tls;

namespace RunTests.Servers;

/// <summary>The rows of the server table for the protocols that answer one command line at a time.</summary>
internal static class PingPongKinds
{
    public static ServerKind[] Rows { get; } =
    [
        .. Family("ftp", control => new FtpSession(control)),
        .. Family("imap", control => new ImapSession(control)),
        .. Family("pop3", control => new Pop3Session(control)),
        .. Family("smtp", control => new SmtpSession(control)),
    ];

    /// <summary>A protocol over IPv4, over IPv6, and behind TLS from the first byte.</summary>
    private static ServerKind[] Family(string protocol, Func<ControlChannel, Session> begin)
    {
        var prefix = protocol.ToUpperInvariant();
        return
        [
            ServerKind.Plain(protocol, $"{prefix}PORT", Transport.IPv4, ServeAsync),
            ServerKind.Plain($"{protocol}-ipv6", $"{prefix}6PORT", Transport.IPv6, ServeAsync)
                with { RequiredFeature = _ => protocol },
            TlsLayer.Kind($"{protocol}s", $"{prefix}SPORT", ServeAsync),
        ];

        Task ServeAsync(Connection connection, Exchange exchange) =>
            exchange.State<ConnectionQueue>().TakeAsync(connection.Actor, async () =>
            {
                await using var session = begin(new ControlChannel(connection, exchange));
                await session.RunAsync();
            });
    }
}
