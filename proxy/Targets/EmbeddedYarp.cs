using System.Collections.Concurrent;
using System.Net;
using System.Net.Sockets;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.Extensions.DependencyInjection;
using RunTests.Proxy.Backends;
using RunTests.Proxy.Sites;
using RunTests.Servers.Hosting;
using Yarp.ReverseProxy.Configuration;
using Yarp.ReverseProxy.Forwarder;
using Yarp.ReverseProxy.Health;
using Yarp.ReverseProxy.LoadBalancing;

namespace RunTests.Proxy.Targets;

/// <summary>
/// The default target: YARP in this process, with its own defaults but for round-robin and passing over a backend
/// that is down.
/// </summary>
internal sealed class EmbeddedYarp : IProxy
{
    private const string Cluster = "backends";

    private readonly ConcurrentQueue<string> _errors = new();
    private KestrelHost _host = null!;

    public static string Version => typeof(RouteConfig).Assembly.GetName().Version?.ToString(3) ?? "";

    public static async Task<IProxy> StartAsync(TargetSetup setup, RunContext run)
    {
        var yarp = new EmbeddedYarp();
        RouteConfig everything = new() { RouteId = "all", ClusterId = Cluster, Match = new() { Path = "{**path}" } };
        yarp._host = await KestrelHost.StartAsync(
            Accepted(setup.Setup),
            setup.Setup.Has("tls") ? await LoopbackCertificate.IdentityAsync(run) : null,
            services =>
                services.AddReverseProxy().LoadFromMemory([everything], [Describe(setup.Setup, setup.Backends)]),
            application => application.MapReverseProxy(yarp.BuildPipeline));
        return yarp;
    }

    public int PortOf(Setup setup) => _host.Port;

    public Func<string> LogFromNow()
    {
        _errors.Clear();
        return () => string.Concat(_errors);
    }

    public ValueTask DisposeAsync() => _host.DisposeAsync();

    /// <summary>In the clear, Kestrel cannot tell the two versions apart on one port.</summary>
    private static HttpProtocols Accepted(Setup setup) =>
        !setup.Has("http2") ? HttpProtocols.Http1
            : setup.Has("tls") ? HttpProtocols.Http1AndHttp2
            : HttpProtocols.Http2;

    private static ClusterConfig Describe(Setup setup, IReadOnlyList<string> backends) => new()
    {
        ClusterId = Cluster,
        LoadBalancingPolicy = LoadBalancingPolicies.RoundRobin,
        Destinations = backends.ToDictionary(
            address => address,
            address => new DestinationConfig { Address = $"{(setup.Has("h2") ? "https" : "http")}://{address}" }),
        HttpClient = new() { DangerousAcceptAnyServerCertificate = true },
        HttpRequest = new()
        {
            Version = setup.Http2Backend is null ? HttpVersion.Version11 : HttpVersion.Version20,
            VersionPolicy = HttpVersionPolicy.RequestVersionExact,
            ActivityTimeout = setup.Has("impatient") ? TimeSpan.FromMilliseconds(300) : null,
        },
        HealthCheck = new()
        {
            AvailableDestinationsPolicy = HealthCheckConstants.AvailableDestinations.HealthyAndUnknown,
            Active = new()
            {
                Enabled = setup.Has("checking"),
                Interval = TimeSpan.FromMilliseconds(100),
                Path = "/health",
                Policy = HealthCheckConstants.ActivePolicy.ConsecutiveFailures,
            },
        },
        Metadata = new Dictionary<string, string>
        {
            [ConsecutiveFailuresHealthPolicyOptions.ThresholdMetadataName] = "1",
        },
    };

    private void BuildPipeline(IReverseProxyApplicationBuilder pipeline)
    {
        pipeline.Use(FailOverAsync);
        pipeline.UseLoadBalancing();
    }

    /// <summary>Nothing was sent to a backend that refused the connection, so any request may go to another.</summary>
    private async Task FailOverAsync(HttpContext context, RequestDelegate next)
    {
        var proxy = context.GetReverseProxyFeature();
        var untried = proxy.AvailableDestinations.ToList();
        while (true)
        {
            await next(context);
            if (context.GetForwarderErrorFeature() is not { } failure)
            {
                return;
            }
            _errors.Enqueue($"{failure.Error}: {failure.Exception?.GetBaseException().Message}\n");
            var refused = failure.Exception?.GetBaseException()
                is SocketException { SocketErrorCode: SocketError.ConnectionRefused };
            if (!refused || !untried.Remove(proxy.ProxiedDestination!) || untried.Count == 0)
            {
                return;
            }
            proxy.AvailableDestinations = [.. untried];
            context.Features.Set<IForwarderErrorFeature>(null);
            context.Response.Clear();
        }
    }
}
