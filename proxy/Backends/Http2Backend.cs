using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using RunTests.Format;
using RunTests.Proxy.Messages;
using RunTests.Proxy.Traffic;
using RunTests.Servers.Hosting;

namespace RunTests.Proxy.Backends;

/// <summary>An echo backend that speaks only HTTP/2, with or without TLS.</summary>
internal sealed class Http2Backend(string identity, Roster roster) : IAsyncDisposable
{
    private KestrelHost? _host;

    public string Address => $"127.0.0.1:{_host!.Port}";

    public static async Task<Http2Backend> StartAsync(string identity, Roster roster, RunContext run)
    {
        var backend = new Http2Backend(identity, roster);
        var certificate = identity == "h2" ? await LoopbackCertificate.IdentityAsync(run) : null;
        backend._host = await KestrelHost.StartAsync(
            HttpProtocols.Http2, certificate, _ => { }, application => application.Run(backend.AnswerAsync));
        return backend;
    }

    public ValueTask DisposeAsync() => _host?.DisposeAsync() ?? default;

    private static async Task<HttpMessage> ReadAsync(HttpContext context)
    {
        var (request, target) = (context.Request, context.Features.GetRequiredFeature<IHttpRequestFeature>().RawTarget);
        using var body = new MemoryStream();
        await request.Body.CopyToAsync(body);
        var message = new HttpMessage
        {
            IsEmpty = false,
            HasHead = true,
            IsComplete = true,
            StartLine = $"{request.Method} {target} {request.Protocol}",
            Method = request.Method,
            Target = target,
            Version = request.Protocol,
            Body = body.ToArray(),
        };
        message.Headers.AddRange(request.Headers.SelectMany(header => header.Value.Select(value => new Field(header.Key, value ?? ""))));
        return message;
    }

    private async Task AnswerAsync(HttpContext context)
    {
        var request = await ReadAsync(context);
        if (roster.Claim(request) is ({ } test, false))
        {
            test.Receive(new BackendRequest(identity, request) { IsSecure = identity == "h2" });
            var head = $"{request.StartLine}\n{string.Concat(request.Headers.Select(field => $"{field.Name}: {field.Value}\n"))}\n";
            test.Stage.Wire.Add($"backend {identity}", WireDirection.Received, [.. Latin1.Bytes(head), .. request.Body.Span]);
        }
        context.Response.StatusCode = Echo.Status(request);
        context.Response.Headers[Echo.IdentityField] = identity;
        context.Response.ContentType = "application/json";
        if (Echo.HasContent(request))
        {
            await context.Response.Body.WriteAsync(request.Path == Probe.Path ? Latin1.Bytes(Probe.Answer) : Echo.Json(identity, request));
        }
    }
}
