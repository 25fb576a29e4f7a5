using RunTests.Format;
using RunTests.Proxy.Messages;
using RunTests.Proxy.Playing;
using RunTests.Proxy.Scripts;
using RunTests.Proxy.Traffic;

namespace RunTests.Proxy.Client;

/// <summary>The steps by which the client makes requests and handles its connections.</summary>
internal static class ClientSteps
{
    /// <summary>What a plain <c>read</c> waits for.</summary>
    public const string WholeResponse = "a whole response";

    public static StepRule[] Rows { get; } =
    [
        new("request", Side.Client, words => [Request(words.Next("the method"), words)]),
        new("get", Side.Client, words => [Request("GET", words), Step.Send(words, Payload.Of("\r\n")), Read(words)]),
        new("read", Side.Client, words => [CommonSteps.ReadBytes(words) ?? Read(words)]),
        new("read head", Side.Client, ReadHead),
        new("probe", Side.Client, words => [Step.Of<ClientPlayer>(words, ProbeAsync)]),
        new("half-close", Side.Client, words => [Step.Of<ClientPlayer>(words, player => player.HalfCloseAsync())]),
        new("close", Side.Client, words => [Step.Do<ClientPlayer>(words, player => player.Close(reset: false))]),
        new("reset", Side.Client, words => [Step.Do<ClientPlayer>(words, player => player.Close(reset: true))]),
        new("tunnel", Side.Client, words => [Step.Do<ClientPlayer>(words, RequireTunnel)]),
        new("connection", Side.Client, Connection),
    ];

    /// <summary>Reads a target and perhaps a version, and makes the step that opens such a request.</summary>
    public static Step Request(string method, Words words)
    {
        var request = new RequestLine(method, Payload.Unescape(words.Next("the target"), words));
        request = words.Peek.StartsWith("HTTP/") ? request with { Version = words.Next("the version") } : request;
        return Step.Do<ClientPlayer>(words, player => player.BeginRequest(request), Traits.Gathers) with
        {
            Request = request,
        };
    }

    private static Step Read(Words words) => Step.Of<ClientPlayer>(words, async player =>
    {
        player.Record(await player.Link.ReadAsync());
        player.RequireProgress(WholeResponse);
    });

    private static Step[] ReadHead(Words words)
    {
        var limit = CommonSteps.ReadLimit(words);
        var signal = words.Take("as") ? words.Next("the name of the signal") : null;
        var lasts = limit is null ? default : Stage.Briefly;
        return [Step.Of<ClientPlayer>(words, ReadAsync) with { Raises = signal, Lasts = lasts }];

        async Task ReadAsync(ClientPlayer player)
        {
            await player.Link.ReadHeadAsync(limit?.Invoke(player.Stage) ?? player.Patience);
            if (signal is not null && !player.Link.Stalled)
            {
                player.Stage.Signals.Raise(signal);
            }
            if (limit is null)
            {
                player.RequireProgress("a header section");
            }
        }
    }

    private static Step[] Connection(Words words)
    {
        var number = words.Number("the number of a connection", 1, ClientPlayer.MostConnections);
        return [Step.Do<ClientPlayer>(words, player => player.Number = number)];
    }

    private static void RequireTunnel(ClientPlayer player)
    {
        if (!player.Link.IsTunnel)
        {
            player.Stop();
        }
    }

    private static async Task ProbeAsync(ClientPlayer player)
    {
        var answer = await player.Link.ProbeAsync(Latin1.Bytes(player.Opening(new("GET", Probe.Path)) + "\r\n"));
        player.Stage.Client.Connections[player.Number] = answer switch
        {
            { IsEmpty: true } => player.Link.Stalled ? "silent" : "closed",
            { HasHead: true, Status: >= 500 } => "open",
            { IsComplete: true } when Latin1.Text(answer.Body.Span) == Probe.Answer => "open",
            _ => "carrying stray bytes",
        };
        player.RequireProgress("the connection to close or to answer another request");
    }
}
