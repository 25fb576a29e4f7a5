using RunTests.Servers.Hosting;

namespace RunTests.Servers.Dns;

/// <summary>The name server's two listeners, which share one port number: plain DNS on UDP, and DoH on TCP.</summary>
internal sealed class DnsServer(IServer plain, IServer overHttp) : IServer
{
    private const string Variable = "DNSPORT";
    private const int MostTries = 10;

    public static ServerKind Kind { get; } = new("dns", [Variable], StartAsync)
    {
        StartsOnMention = true,
        RequiredFeature = _ => null,
    };

    public IReadOnlyDictionary<string, string> Variables => plain.Variables;

    public Task ArmAsync(Exchange exchange) => Task.WhenAll(plain.ArmAsync(exchange), overHttp.ArmAsync(exchange));

    public Task DrainAsync() => Task.WhenAll(plain.DrainAsync(), overHttp.DrainAsync());

    public async ValueTask DisposeAsync()
    {
        await plain.DisposeAsync();
        await overHttp.DisposeAsync();
    }

    private static async Task<IServer> StartAsync(ServerStart start)
    {
        for (var tries = 1; ; tries++)
        {
            var overHttp = new StreamServer(start, Variable, Transport.IPv4, DohSession.ServeAsync);
            try
            {
                var port = int.Parse(overHttp.Variables[Variable]);
                var plain = new DatagramServer(start, Variable, Transport.IPv4, DnsMock.AnswerAsync, port);
                return new DnsServer(plain, overHttp);
            }
            catch (ServerStartException)
            {
                // A number that is free for TCP may be taken for UDP.
                await overHttp.DisposeAsync();
                if (tries == MostTries)
                {
                    throw;
                }
            }
        }
    }
}
