using System.Diagnostics;
using RunTests.Proxy.Traffic;

namespace RunTests.Proxy.Sites;

/// <summary>The capabilities that the core of the suite knows, and how each is found by trying.</summary>
internal static class Abilities
{
    public static Capability[] Rows { get; } =
    [
        new("reverse", "act as a reverse proxy") { Trial = site => Task.FromResult(site.Route.IsReverse) },
        new("forward", "act as a forward proxy") { Trial = site => Task.FromResult(!site.Route.IsReverse) },
        new("balancing", "balance over several backends") { Trial = BalancesAsync },
        new("upgrade", "pass upgrades on") { Trial = UpgradesAsync },
        new("connect", "open tunnels for CONNECT") { Trial = ConnectsAsync },
        new("reload", "have a profile that says how to reload it"),
        new("drain", "have a profile that says how to stop it gracefully"),
        new("grpc", "carry gRPC") { Trial = CarriesGrpcAsync },
        new("h2c", "speak cleartext HTTP/2 to backends") { Variable = "H2C", Trial = site => SpeaksHttp2Async(site, secure: false) },
        new("h2", "speak HTTP/2 over TLS to backends") { Variable = "H2TLS", Trial = site => SpeaksHttp2Async(site, secure: true) },
        new("tls", "accept TLS from clients") { Variable = "TLS", Trial = site => Task.FromResult(site.Route.IsSecure) },
        new("impatient", "have a setup with a short backend time-out") { Variable = "IMPATIENT", HasOneBackend = true },
        new("checking", "check its backends' health often") { Variable = "CHECKING", Trial = ChecksAsync, IsBelieved = true },
        new("http2", "accept HTTP/2 from clients") { Variable = "HTTP2", Trial = AcceptsHttp2Async },
    ];

    /// <summary>A proxy that keeps to one backend until that fails has the duties of a balancer too.</summary>
    private static async Task<bool> BalancesAsync(Site site)
    {
        if (!site.Route.IsReverse || site.Forwarded.Count < 2)
        {
            return false;
        }
        var reached = await Prober.CensusAsync(site);
        if (reached.Count != 1 || !int.TryParse(reached.First(), out var only))
        {
            return reached.Count > 1;
        }
        await site.Backends.StopAsync(only);
        return Prober.Reached(await Prober.SendAsync(site)) is not null;
    }

    /// <summary>It is enough that the offer arrives. What becomes of it is for the tests to judge.</summary>
    private static async Task<bool> UpgradesAsync(Site site)
    {
        const string offer = """
            request GET %PATH
            > Connection: Upgrade
            > Upgrade: websocket
            > Sec-WebSocket-Version: 13
            > Sec-WebSocket-Key: AAECAwQFBgcICQoLDA0ODw==
            >
            read head
            """;
        var seen = await site.TryAsync(offer, "on Upgrade:\naccept websocket\nclose", site.Patience / 3);
        return seen.Requests.Any(request => request.Message.Lists("Upgrade", "websocket"));
    }

    /// <summary>The tests wait for several checks in a row, so each backend must get about one a second.</summary>
    private static async Task<bool> ChecksAsync(Site site)
    {
        var (roster, clock) = (site.Backends.Roster, Stopwatch.StartNew());
        var wanted = roster.HealthChecks + (2 * site.Forwarded.Count) + 1;
        while (roster.HealthChecks < wanted && clock.Elapsed < (IsLikely() ? site.Patience / 3 : Stage.Briefly))
        {
            await Task.Delay(TimeSpan.FromMilliseconds(20), site.Interrupted);
        }
        return roster.HealthChecks >= wanted;

        // A test or two may have asked for such a path too.
        bool IsLikely() => roster.HealthChecks >= Math.Max(site.Forwarded.Count, 3);
    }

    private static async Task<bool> ConnectsAsync(Site site)
    {
        if (site.Route.IsReverse)
        {
            return false;
        }
        var seen = await site.TryAsync($"request CONNECT {site.Route.Host}\n>\nread", "", site.Patience / 3);
        return seen.Client.Replies is [{ Final.Status: >= 200 and < 300 }];
    }

    /// <summary>The site's client speaks HTTP/2, since its setup says so.</summary>
    private static async Task<bool> AcceptsHttp2Async(Site site) =>
        Prober.Reached(await Prober.SendAsync(site, site.Patience / 3)) is not null;

    /// <summary>It is enough that a call arrives in HTTP/2. What becomes of its status is for the tests to judge.</summary>
    private static async Task<bool> CarriesGrpcAsync(Site site)
    {
        const string call = """
            request POST %PATH
            > Content-Type: application/grpc
            > TE: trailers
            chunked 5 \0\0\0\0\0
            read
            """;
        const string answer = """
            > HTTP/1.1 200 OK
            > Content-Type: application/grpc
            > Transfer-Encoding: chunked
            >
            last-chunk
            > grpc-status: 12
            >
            """;
        return (await site.TryAsync(call, answer, site.Patience / 3)).Requests is [.., { Message.Version: "HTTP/2" }];
    }

    private static async Task<bool> SpeaksHttp2Async(Site site, bool secure) =>
        (await Prober.SendAsync(site)).Requests is [.., BackendRequest last]
        && last.Message.Version.StartsWith("HTTP/2") && last.IsSecure == secure;
}
