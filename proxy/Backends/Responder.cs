using RunTests.Format;
using RunTests.Proxy.Messages;
using RunTests.Proxy.Playing;
using RunTests.Proxy.Scripts;
using RunTests.Proxy.Traffic;

namespace RunTests.Proxy.Backends;

/// <summary>Answers the requests of one connection, in any protocol, as the test that owns each one wants.</summary>
internal sealed class Responder(string backend, Roster roster, bool isSecure)
{
    private const string Refusal =
        "HTTP/1.1 400 Malformed Request At The Backend\r\nContent-Length: 0\r\nConnection: close\r\n\r\n";

    /// <summary>The test that the connection last served.</summary>
    public Assignment? LastServed { get; private set; }

    /// <summary>It carried something irregular, so it must not outlast its test.</summary>
    public bool IsSpoiled { get; set; }

    /// <returns>Whether the request came whole, so that another may follow.</returns>
    public async Task<bool> AnswerAsync(BackendLink link)
    {
        var (test, isHealthCheck) = roster.Claim(link.Request);
        var request = new BackendRequest(backend, link.Request, Reused: LastServed == test) { IsSecure = isSecure };
        var scripted = isHealthCheck ? test!.Script.ReplyTo(new Arrival(request, 0, test.Stage)) : null;
        if (test is null || (isHealthCheck && scripted is null))
        {
            return await AnswerOutsiderAsync(link);
        }
        var turn = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        var played = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        test.Track(played.Task, turn.Task);
        try
        {
            link.Begin(test);
            if (!isHealthCheck)
            {
                LastServed = test;
                scripted = test.Script.ReplyTo(test.Receive(request));
            }
            await PlayAsync(link, test, request, scripted);
            played.SetResult();
            await link.ReceiveAsync();
            return link.Request.IsComplete;
        }
        catch (Exception error)
        {
            IsSpoiled = test.Stage.Backends.Disturbed = true;
            if (error is not OperationCanceledException)
            {
                test.Stage.Exchange?.ReportFault($"backend {backend}", error);
            }

            // A request that lies behind this one must still be recorded.
            return link.Request.IsComplete && !link.IsTunnel;
        }
        finally
        {
            turn.SetResult();
        }
    }

    private static async Task<bool> AnswerOutsiderAsync(BackendLink link)
    {
        link.Begin(null);
        var content = link.Request.Method == "HEAD" ? "" : Probe.Answer;
        var head = $"HTTP/1.1 200 OK\r\nCache-Control: no-store\r\nContent-Length: {Probe.Answer.Length}\r\n\r\n";
        return link.Request.IsComplete && await SendAsync(link, head + content);
    }

    private static Task<bool> SendAsync(BackendLink link, string text)
    {
        link.Write(Latin1.Bytes(text));
        return link.FlushAsync(trickle: false);
    }

    private async Task PlayAsync(BackendLink link, Assignment test, BackendRequest request, ScriptedReply? reply)
    {
        var (message, traffic) = (link.Request, test.Stage.Backends);
        var early = message.HasHead && reply?.IsEarly == true;
        if (!early && !await InviteAsync(link))
        {
            IsSpoiled = traffic.Disturbed = true;
            return;
        }
        var player = new BackendPlayer(link, this, request, test.Stage);
        try
        {
            await player.PlayAsync(
                reply?.Steps ?? [Step.Send(Words.None, new Payload(() => Echo.Response(backend, message)))]);
        }
        finally
        {
            traffic.Unhealthy |= !player.WasHealthy;
            if (early || !player.WasRegular)
            {
                IsSpoiled = traffic.Disturbed = true;
            }
        }
    }

    /// <summary>Reads the rest of the request, and says whether it came whole.</summary>
    private static async Task<bool> InviteAsync(BackendLink link)
    {
        var request = link.Request;
        if (request is { HasHead: true, Version: not "HTTP/1.0" } && request.Lists("Expect", "100-continue"))
        {
            await SendAsync(link, "HTTP/1.1 100 Continue\r\n\r\n");
        }
        await link.ReceiveAsync();
        if (request.Problem is not null)
        {
            await SendAsync(link, Refusal);
        }
        return request.IsComplete;
    }
}
