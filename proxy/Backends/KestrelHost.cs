using System.Net;
using System.Net.Security;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.AspNetCore.Server.Kestrel.Https;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace RunTests.Proxy.Backends;

/// <summary>Kestrel on one loopback port, with nothing taken from the user's environment or working folder.</summary>
public sealed class KestrelHost : IAsyncDisposable
{
    private readonly WebApplication _application;

    private KestrelHost(WebApplication application) => _application = application;

    public int Port => new Uri(_application.Urls.First()).Port;

    /// <param name="identity">What to present in a TLS handshake; null for no TLS.</param>
    public static async Task<KestrelHost> StartAsync(
        HttpProtocols protocols, SslStreamCertificateContext? identity, Action<IServiceCollection> addServices,
        Action<WebApplication> route)
    {
        var builder = WebApplication.CreateEmptyBuilder(
            new WebApplicationOptions { ContentRootPath = AppContext.BaseDirectory });
        builder.WebHost.UseKestrelCore().ConfigureKestrel(options =>
        {
            options.AddServerHeader = false;
            options.AllowAlternateSchemes = true;
            options.Limits.MaxRequestBodySize = null;

            // A busy machine must not look like a slow peer.
            options.Limits.MinRequestBodyDataRate = options.Limits.MinResponseDataRate = null;
            options.Listen(IPAddress.Loopback, 0, listener => Configure(listener, protocols, identity));
        });
        builder.Services.AddSingleton<IHostLifetime, NoLifetime>();
        addServices(builder.Services);
        var application = builder.Build();
        route(application);
        await application.StartAsync();
        return new KestrelHost(application);
    }

    public async ValueTask DisposeAsync()
    {
        await _application.StopAsync(new CancellationToken(canceled: true));
        await _application.DisposeAsync();
    }

    private static void Configure(
        ListenOptions listener, HttpProtocols protocols, SslStreamCertificateContext? identity)
    {
        listener.Protocols = protocols;
        if (identity is not null)
        {
            listener.UseHttps(new TlsHandshakeCallbackOptions
            {
                OnConnection = _ => new(new SslServerAuthenticationOptions { ServerCertificateContext = identity }),
            });
        }
    }

    /// <summary>The usual lifetime would take Ctrl-C and SIGTERM away from the runner.</summary>
    private sealed class NoLifetime : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
