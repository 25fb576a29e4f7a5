using System.Diagnostics;
using RunTests.Proxy.Client;
using RunTests.Proxy.Http2.Links;
using RunTests.Proxy.Joining;
using RunTests.Proxy.Judging;
using RunTests.Proxy.Traffic;

namespace RunTests.Tests.Proxy.Http2;

/// <summary>The raw client in HTTP/2, straight against a server.</summary>
internal static class DirectClient
{
    public static Stage NewStage() => new(TimeSpan.FromMinutes(1), CancellationToken.None);

    public static async Task AwaitServerAsync(Process server, int port)
    {
        while (!server.HasExited && await MissesAsync(port, "ping", "connection error none") is not [])
        {
            await Task.Delay(20);
        }
    }

    /// <summary>Plays a script, and gives what its checks miss.</summary>
    public static async Task<List<string>> MissesAsync(int port, string raw, string expect, Stage stage = null)
    {
        stage ??= NewStage();
        var exchange = ProxyTables.Vocabulary.Language.Read(raw, "", expect);
        var route = new Route("127.0.0.1", port, $"127.0.0.1:{port}", "", Http2ClientLink.Protocol);
        using (var client = new ClientPlayer(route, null, stage, CancellationToken.None))
        {
            await client.RunAsync(exchange.Client);
        }
        return Judge.Misses(exchange.Requirements, new Observations(stage, isReverse: true), isScripted: false)
            .ConvertAll(miss => miss.Saw);
    }
}
