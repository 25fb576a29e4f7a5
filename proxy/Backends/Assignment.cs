using System.Text.RegularExpressions;
using RunTests.Proxy.Http1;
using RunTests.Proxy.Scripts;
using RunTests.Servers.Hosting;

namespace RunTests.Proxy.Backends;

/// <summary>The test that the backends are serving: which requests are its own, and how it wants them answered.</summary>
/// <param name="previous">The number of the test that they served before it.</param>
public sealed partial class Assignment(Exchange exchange, int? previous)
{
    /// <summary>The path that the raw client asks for to learn whether a connection is still open.</summary>
    public const string ProbePath = "/runtests-probe";

    /// <summary>The content of the answer to a probe or a health check.</summary>
    public const string ProbeAnswer = "alive";

    private readonly IReadOnlyList<ScriptedReply> _replies = exchange.Test.Find("reply", "backend") is { } script ? BackendScript.Read(script) : [];

    internal Exchange Exchange => exchange;

    internal BackendTraffic Traffic { get; } = exchange.State<BackendTraffic>();

    private string ClientText => $"{exchange.Test.Find("client", "raw")?.Text}{exchange.Test.Find("client", "command")?.Text}";

    /// <summary>False for a probe, a health check of the target's own, and a straggler from the test before.</summary>
    internal bool Owns(HttpMessage request)
    {
        if (request.IsComplete && request.Path.EndsWith(ProbePath))
        {
            return false;
        }
        var number = $"{exchange.Test.Number}";
        if (request.Target.Contains(number) || request.Headers.Exists(field => field.Value == number))
        {
            return true;
        }
        var straggler = previous is not null && request.Target.Contains($"/{previous}") && !ClientText.Contains($"/{previous}");
        var healthCheck = request is { IsComplete: true, Method: "GET" or "HEAD" or "OPTIONS" } && HealthPath().IsMatch(request.Target)
            && !" \n'\"".Any(end => ClientText.Contains(request.Target + end));
        return !straggler && !healthCheck;
    }

    /// <summary>The scripted reply to a request, or else the test's <c>&lt;data&gt;</c>; null if it is to be echoed.</summary>
    internal ScriptedReply? ReplyTo(HttpMessage request, string backend) =>
        _replies.FirstOrDefault(reply => reply.Trigger switch
        {
            Trigger.PathEnd => request.Path.EndsWith(reply.Value),
            Trigger.Method => request.Method == reply.Value,
            Trigger.Version => request.Version == reply.Value,
            Trigger.Field => request.Header(reply.Value).Count > 0,
            Trigger.Backend => backend == reply.Value,
            _ => true,
        }) ?? DataReply(request);

    private ScriptedReply? DataReply(HttpMessage request)
    {
        if (exchange.Test.Reply("data") is not { Length: > 0 } data)
        {
            return null;
        }
        var reader = MessageReader.ForResponse(request.Method);
        reader.Feed(Format.Latin1.Bytes(data));
        Step send = new(Verb.Send) { Data = Payload.Of(data) };

        // As with the HTTP mock, a reply that does not say where it ends is ended by closing.
        return new(Trigger.Any, "", reader.Message.IsComplete && !data.Contains("swsclose") ? [send] : [send, new(Verb.Close)]);
    }

    [GeneratedRegex(@"^(\*|/|/[-_./]*(health|ping|status|ready|live)[-\w/]*)$")]
    private static partial Regex HealthPath();
}
