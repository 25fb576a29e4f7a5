using System.Net;
using Microsoft.AspNetCore.Hosting.Server;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.AspNetCore.Server.Kestrel.Transport.Sockets;
using Microsoft.Extensions.Logging.Abstractions;
using Microsoft.Extensions.Options;
using RunTests.Servers.Hosting;
using IServer = RunTests.Servers.Hosting.IServer;

namespace RunTests.Servers.Fixtures.Handlers;

/// <summary>Serves <c>/curltest</c> for the whole run: to clients, and as the backend of the real servers.</summary>
public sealed class HandlerHost : IHttpApplication<HttpContext>, IDisposable
{
    public const string KindName = "curltest";

    internal const string PortName = "CURLTESTPORT";

    private readonly KestrelServer _server;
    private readonly string _spoolFolder;
    private ListenOptions? _listener;

    private HandlerHost(RunContext run)
    {
        var options = new KestrelServerOptions { AddServerHeader = false };
        options.Listen(
            IPAddress.Loopback, run.PortFor(PortName),
            listener => (_listener = listener).Protocols = HttpProtocols.Http1);
        (options.Limits.MaxRequestBodySize, options.Limits.MinRequestBodyDataRate, options.Limits.MinResponseDataRate) =
            (null, null, null);

        // Without a buffer a write has left when it completes, so a reset comes after the chunk and not in place of it.
        var transport = new SocketTransportFactory(
            Options.Create(new SocketTransportOptions { MaxWriteBufferSize = 1 }), NullLoggerFactory.Instance);
        (_server, _spoolFolder) =
            (new KestrelServer(Options.Create(options), transport, NullLoggerFactory.Instance), run.ScratchDirectory);
    }

    public ResponseHolds Holds { get; } = new();

    /// <summary>The run's one host, started if need be.</summary>
    public static Task<HandlerHost> OfAsync(RunContext run) => run.SharedAsync(KindName, async () =>
    {
        var host = new HandlerHost(run);
        try
        {
            await host._server.StartAsync(host, run.Interrupted);
            return host;
        }
        catch (IOException error)
        {
            throw new ServerStartException($"the {KindName} server cannot listen: {error.Message}");
        }
    });

    public HttpContext CreateContext(IFeatureCollection contextFeatures) => new DefaultHttpContext(contextFeatures);

    public Task ProcessRequestAsync(HttpContext context)
    {
        switch (context.Request.Path.Value?.TrimEnd('/'))
        {
            case "/curltest/echo":
                return EchoHandler.RespondAsync(context, _spoolFolder);
            case "/curltest/tweak":
                return TweakHandler.RespondAsync(context, Holds);
            default:
                context.Response.StatusCode = StatusCodes.Status404NotFound;
                return Task.CompletedTask;
        }
    }

    public void DisposeContext(HttpContext context, Exception? exception)
    {
    }

    public void Dispose() => _server.Dispose();

    internal static async Task<IServer> JoinAsync(ServerStart start) =>
        new Address((await OfAsync(start.Run))._listener!.IPEndPoint!.Port);

    /// <summary>A slot's share of the host: nothing but its port.</summary>
    private sealed class Address(int port) : IServer
    {
        public IReadOnlyDictionary<string, string> Variables { get; } =
            new Dictionary<string, string> { [PortName] = $"{port}" };

        public Task ArmAsync(Exchange exchange) => Task.CompletedTask;

        public Task DrainAsync() => Task.CompletedTask;

        public ValueTask DisposeAsync() => ValueTask.CompletedTask;
    }
}
