using RunTests.Format;
using RunTests.Proxy.Cases;
using RunTests.Proxy.Judging;
using RunTests.Proxy.Messages;
using RunTests.Proxy.Sockets;
using RunTests.Proxy.Traffic;

namespace RunTests.Tests.Proxy.Spoiling;

/// <summary>
/// The ways in which a wrong proxy could have changed a recorded exchange, one fault at a time. They know the
/// test's names and values, as a proxy would, but not what its checks ask of them.
/// </summary>
internal sealed class Spoils(Stage stage, ProxyCase test)
{
    private const string Junk = "spoiled";
    private const int MostMessages = 64;
    private const int LongestScript = 8 * 1024;

    private readonly List<Reply> _replies = stage.Client.Replies;
    private readonly List<BackendRequest> _requests = [.. stage.Backends.Requests];

    /// <summary>Each holds only until the next is asked for.</summary>
    public IEnumerable<Stage> All() => OfMessages().Concat(OfRequests()).Concat(OfClient()).Concat(Bare());

    private static void Complete(HttpMessage message) =>
        (message.IsEmpty, message.HasHead, message.IsComplete, message.Problem) = (false, true, true, null);

    private static Action Keep(HttpMessage message)
    {
        var state = (message.IsEmpty, message.HasHead, message.IsComplete, message.Problem, message.Body);
        var line = (message.StartLine, message.Method, message.Target, message.Version, message.Status);
        var sections = Sections(message).Select(section => (Section: section, Fields: section.ToList())).ToList();
        return () =>
        {
            (message.IsEmpty, message.HasHead, message.IsComplete, message.Problem, message.Body) = state;
            (message.StartLine, message.Method, message.Target, message.Version, message.Status) = line;
            sections.ForEach(kept => Refill(kept.Section, kept.Fields));
        };
    }

    private static List<Field>[] Sections(HttpMessage message) => [message.Headers, message.Trailers, message.Pseudo];

    private static void Refill<T>(List<T> list, List<T> items)
    {
        list.Clear();
        list.AddRange(items);
    }

    private static HttpMessage Whole(string target = "", int status = 0)
    {
        var message = new HttpMessage { Method = "GET", Target = target, Status = status };
        Complete(message);
        return message;
    }

    private IEnumerable<Stage> While(Action spoil, Action mend)
    {
        try
        {
            spoil();
            yield return stage;
        }
        finally
        {
            mend();
        }
    }

    private IEnumerable<Stage> OfMessages()
    {
        var messages = _replies.Select(reply => reply.Final).Take(MostMessages)
            .Concat(_requests.Select(request => request.Message).Take(MostMessages))
            .ToList();
        return Changes().Concat(Leaks())
            .SelectMany(change => messages.SelectMany(message => While(() => change(message), Keep(message))));
    }

    private static IEnumerable<Action<HttpMessage>> Changes() =>
    [
        .. new[] { 200, 418, 502 }.Select(status => (Action<HttpMessage>)(message =>
        {
            Complete(message);
            message.Status = message.Method.Length == 0 ? status : 0;
        })),
        message => message.Body = (byte[])[.. message.Body.Span, (byte)'!'],
        message => message.Body = Latin1.Bytes(Junk),
        message =>
            (message.StartLine, message.Method, message.Version) = (Junk, message.Method.Length > 0 ? Junk : "", Junk),
        message => message.Target = $"/{Junk}{message.Target}{(message.Target.Contains('?') ? Junk : "")}",
        message => Array.ForEach(Sections(message), section => section.Clear()),
        message => Array.ForEach(Sections(message), section => section.AddRange([.. section])),
        message => Array.ForEach(
            Sections(message), section => Refill(section, [.. section.Select(field => field with { Value = Junk })])),
        message => message.IsComplete = false,
        message => (message.IsComplete, message.Problem) = (false, Junk),
    ];

    private string Sent() => string.Concat(test.Steps
        .Select(step => step.Request is { } request ? $"{request.Target} {request.Version}\r\n" : Latin1.Text(
            step.Data?.Bytes ?? []))
        .Where(text => text.Length <= LongestScript));

    /// <summary>What a script sent turns up where it does not belong.</summary>
    private IEnumerable<Action<HttpMessage>> Leaks()
    {
        var sent = Sent();
        var absences = test.Expectations.Select(check => check.Absence).OfType<Absence>().Distinct();
        string[] values =
        [
            "0",
            sent,
            .. sent.Split("\r\n").Select(line => line.Split(':', 2)[^1].Trim()).Distinct().Take(MostMessages),
        ];
        foreach (var absence in absences)
        {
            foreach (var value in values.Prepend(absence.Member ?? Junk))
            {
                yield return message =>
                {
                    Complete(message);
                    Array.ForEach(Sections(message), section => section.Add(new(absence.Name, value)));
                };
            }
        }
        yield return message =>
            (message.StartLine, message.Target, message.Body) = (sent, sent + message.Target, Latin1.Bytes(sent));
    }

    /// <summary>A request is repeated, smuggled in, misdirected or lost, or its connection ends otherwise.</summary>
    private IEnumerable<Stage> OfRequests()
    {
        var paths = test.Expectations.Select(check => check.PathEnd).Distinct().ToList();
        string[] backends = ["1", "2", "3"];
        IEnumerable<IEnumerable<BackendRequest>> arrivals =
        [
            [.. _requests, .. _requests.Select(request => request with { Reused = true })],
            Enumerable.Repeat(_requests, MostMessages).SelectMany(requests => requests),
            .. paths.SelectMany(path => backends.Select(backend => _requests.Append(new(backend, Whole(path))))),
            .. backends
            .Select(backend => _requests.Select(request => request with { Backend = backend, Reused = false })),
            .. Enum.GetValues<Ending>().Select(ending => _requests.Select(request => request with { Ending = ending })),
            .. paths.Select(path => _requests.Where(request => !request.Message.Path.EndsWith(path))),
        ];
        return arrivals.SelectMany(requests => While(() => Arrive(stage, requests), () => Arrive(stage, _requests)));
    }

    private static void Arrive(Stage where, IEnumerable<BackendRequest> requests)
    {
        where.Backends.Requests.Clear();
        foreach (var request in requests)
        {
            where.Backends.Requests.Enqueue(request);
        }
    }

    private IEnumerable<Stage> OfClient()
    {
        var (client, replies) = (stage.Client, _replies.ToList());
        var (stall, connections) = (client.Stall, client.Connections.ToList());
        Action[] changes =
        [
            () => Refill(
                _replies,
                [
                    .. replies
                    .Select(reply => reply with { Interim = reply.Interim.Count > 0 ? [] : [Whole(status: 199)] }),
                ]),
            () => Refill(_replies, [.. replies.Select(reply => reply with { Final = replies[0].Final })]),
            () => Refill(_replies, [.. replies.Select(reply => reply with { Final = new(), WasAbandoned = false })]),
            () => connections.ForEach(connection => client.Connections[connection.Key] = "silent"),
            () => client.Stall = Junk,
        ];
        return changes.SelectMany(change => While(change, Mend));

        void Mend()
        {
            Refill(_replies, replies);
            connections.ForEach(connection => client.Connections[connection.Key] = connection.Value);
            client.Stall = stall;
        }
    }

    /// <summary>
    /// The messages arrive, but no signal is raised, tunnels carry other bytes, and no feature records anything.
    /// </summary>
    private IEnumerable<Stage> Bare()
    {
        var bare = new Stage(stage.Patience, stage.Ended);
        bare.Client.Replies.AddRange(_replies);
        stage.Client.Connections.ToList()
            .ForEach(connection => bare.Client.Connections[connection.Key] = connection.Value);
        Arrive(bare, _requests);
        bare.Client.Tunnel.Add(Latin1.Bytes(Junk + Sent()));
        bare.Backends.Tunnel.Add(Latin1.Bytes(Junk + Sent()));
        yield return bare;
    }
}
