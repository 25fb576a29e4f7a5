using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using RunTests.Format;
using RunTests.Proxy.Http1;
using RunTests.Servers.Hosting;

namespace RunTests.Proxy.Backends;

/// <summary>An echo backend that speaks only HTTP/2, with or without TLS.</summary>
internal sealed class Http2Backend(string identity) : IServer
{
    private KestrelHost? _host;
    private volatile Assignment? _current;

    public IReadOnlyDictionary<string, string> Variables { get; private set; } = new Dictionary<string, string>();

    public static ServerKind Kind(string identity, bool secure)
    {
        var variable = $"{identity.ToUpperInvariant()}BACKEND";
        return new($"backend-{identity}", [variable], StartAsync) { RequiredFeature = _ => null };

        async Task<IServer> StartAsync(ServerStart start)
        {
            var backend = new Http2Backend(identity);
            var certificate = secure ? await LoopbackCertificate.IdentityAsync(start.Run) : null;
            backend._host = await KestrelHost.StartAsync(HttpProtocols.Http2, certificate, _ => { }, application => application.Run(backend.AnswerAsync));
            backend.Variables = new Dictionary<string, string> { [variable] = $"127.0.0.1:{backend._host.Port}" };
            return backend;
        }
    }

    public Task ArmAsync(Exchange exchange)
    {
        _current = new Assignment(exchange, previous: null);
        return Task.CompletedTask;
    }

    // A request is recorded before it is answered, so there is nothing to wait for.
    public Task DrainAsync()
    {
        _current = null;
        return Task.CompletedTask;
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
        var test = _current;
        var request = await ReadAsync(context);
        if (test?.Owns(request) == true)
        {
            test.Traffic.Requests.Enqueue(new BackendRequest(identity, request));
            var head = $"{request.StartLine}\n{string.Concat(request.Headers.Select(field => $"{field.Name}: {field.Value}\n"))}\n";
            test.Exchange.Wire.Add($"backend {identity}", WireDirection.Received, [.. Latin1.Bytes(head), .. request.Body.Span]);
        }
        context.Response.StatusCode = Echo.Status(request);
        context.Response.Headers[Echo.IdentityField] = identity;
        context.Response.ContentType = "application/json";
        if (Echo.HasContent(request))
        {
            await context.Response.Body.WriteAsync(request.Path == Assignment.ProbePath ? Latin1.Bytes(Assignment.ProbeAnswer) : Echo.Json(identity, request));
        }
    }
}
