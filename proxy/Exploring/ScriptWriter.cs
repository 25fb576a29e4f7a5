using RunTests.Proxy.Scripts;

namespace RunTests.Proxy.Exploring;

/// <summary>The sections of a test, as lines.</summary>
internal sealed record Scripts(List<string> Raw, List<string> Backend, List<string> Expect);

/// <summary>
/// Writes a sample in the language of tests. What is explored is thus just what a written test plays.
/// </summary>
internal static class ScriptWriter
{
    private const string StepField = "X-Step";
    private const int MostChunks = 512;

    /// <summary>A masked text frame from the client, and the backend's answer.</summary>
    private const string Ping = @"\x81\x82\x37\xfa\x21\x3d\x5f\x93";
    private const string Pong = @"\x81\x02ho";

    /// <param name="prefix">How each path starts.</param>
    /// <param name="host">The origin's name, for a target in absolute form.</param>
    public static Scripts Write(Sample sample, string prefix, string host)
    {
        var drafts = sample.Drafts;
        var replies = drafts.Select(draft =>
                draft.OpensTunnel ? Tunnel(draft.Upgrade) : draft.EventType is null ? Reply(draft) : Events(draft))
            .ToList();
        var scripts = new Scripts([], [.. replies[0]], ["exchange intact"]);
        var unread = 0;

        // The proxy may ask in another way than the client did, and the backend's answer must be valid for that too.
        if (drafts.Exists(draft => !draft.OpensTunnel && (draft.Response.WantsChunks || draft.Interim.Count > 0)))
        {
            scripts.Backend.AddRange(["on HTTP/1.0", "echo"]);
        }
        foreach (var (index, draft) in drafts.Index())
        {
            var isOwn = !replies[index].SequenceEqual(replies[0]);
            var step = isOwn || (draft.Method == "HEAD" && drafts.Count > 1) ? $" {StepField}: {index + 1}" : "";
            draft.Request.Fields.AddRange(step.Length > 0 ? [(StepField, $"{index + 1}")] : []);
            scripts.Backend.AddRange(draft.Method == "HEAD" ? [$"on GET{step}", "echo"] : []);
            scripts.Backend.AddRange(isOwn ? [$"on{step}", .. replies[index]] : []);

            // The head that a client waits for must be that of its own response.
            var waited = draft.WaitsForContinue || draft.OffersUpgrade || draft.EventType is not null ? unread : 0;
            scripts.Raw.AddRange(
                [
                    .. Enumerable.Repeat("read", waited),
                    .. Request(draft, $"{(draft.IsAbsolute ? $"http://{host}" : "")}{prefix}"),
                ]);
            scripts.Raw.AddRange(
                draft.EventType is null ? [] : ["read head", "signal seen", "read until data", "signal seen"]);
            unread += 1 - waited;
            scripts.Raw.AddRange(Enumerable.Repeat("read", draft.IsPipelined ? 0 : unread));
            unread = draft.IsPipelined ? unread : 0;
        }
        Finish(drafts[^1], scripts);
        return scripts;
    }

    private static void Finish(Draft last, Scripts scripts)
    {
        if (last.IsProbed)
        {
            scripts.Raw.Add("probe");
            scripts.Expect.Add(
                last.Request.ConnectionOptions.Contains("close") ? "connection closed" : "connection clean");
        }
        (string[] Steps, string[] Checks) tunnel = last.Upgrade switch
        {
            Upgrade.Accepted => (["tunnel", $"send {Ping}", "read 4"], [$"tunnel = {Pong}"]),
            Upgrade.BackendSpeaksFirst => (["tunnel", "read 4"], [$"tunnel = {Pong}"]),
            Upgrade.BackendCloses => (["tunnel", "read all"], ["connection closed"]),
            Upgrade.ClientHalfCloses => (["tunnel", $"send {Ping}", "half-close"], [@"backend tunnel ~ ^\x81\x82"]),
            _ => ([], []),
        };
        scripts.Raw.AddRange(tunnel.Steps);
        scripts.Expect.AddRange(tunnel.Checks);
    }

    private static List<string> Tunnel(Upgrade course) => course switch
    {
        Upgrade.BackendSpeaksFirst => ["accept websocket", $"send {Pong}"],
        Upgrade.BackendCloses => ["accept websocket", "close"],
        Upgrade.ClientHalfCloses => ["accept websocket", "read 8"],
        _ => ["accept websocket", "read 8", $"send {Pong}"],
    };

    private static List<string> Events(Draft draft) =>
    [
        "> HTTP/1.1 200 OK",
        $"> Content-Type: {draft.EventType}",
        "> Cache-Control: no-transform",
        "> Connection: close",
        ">",
        "await seen",
        @"send data: 1\n\n",
        "await seen 2",
        "close",
    ];

    private static List<string> Request(Draft draft, string prefix)
    {
        var request = draft.Request;
        if (draft.OffersUpgrade)
        {
            request.ConnectionOptions.Add("Upgrade");
            request.Fields.AddRange(
                [
                    ("Upgrade", "websocket"),
                    ("Sec-WebSocket-Version", "13"),
                    ("Sec-WebSocket-Key", "AAECAwQFBgcICQoLDA0ODw=="),
                ]);
        }
        request.Fields.AddRange(draft.ExpectsContinue ? [("Expect", "100-continue")] : []);
        var target = prefix + Escapes.Of(draft.Path + (draft.Query is null ? "" : $"?{draft.Query}"));
        var rest = Split(
            [.. Head(request), .. Content(request, sends: true, draft.WaitsForContinue ? "read head" : null)],
            request.Split);
        return [$"request {draft.Method} {target}{(request.IsOld ? " HTTP/1.0" : "")}", .. rest];
    }

    private static List<string> Reply(Draft draft)
    {
        var response = draft.Response;
        string[] content = draft.EndsAtClose
            ? [">", .. response.Length > 0 ? [$"send {response.Content}"] : Array.Empty<string>()]
            : Content(response, sends: draft.Method != "HEAD", between: null);
        List<string> lines =
        [
            .. draft.Interim.SelectMany(status => new[] { $"> HTTP/1.1 {status} Interim", ">" }),
            Line($"HTTP/1.{(response.IsOld ? 0 : 1)} {draft.Status} {draft.Reason}"),
            .. Head(response),
            .. content,
        ];
        var closes = response.IsOld || response.ConnectionOptions.Contains("close");
        return [.. Split(lines, response.Split), .. closes ? ["close"] : Array.Empty<string>()];
    }

    private static string Line(string text) => $"> {Escapes.Of(text)}";

    private static IEnumerable<string> Head(MessageDraft message) => message.Fields
        .Select(field => Line($"{field.Name}:{message.Padding.Before}{field.Value}{message.Padding.After}"))
        .Concat(
            message.ConnectionOptions.Count == 0 ? [] :
            [
                Line($"{message.Spelling("Connection")}: {string.Join(", ", message.ConnectionOptions.Distinct())}"),
            ]);

    /// <param name="sends">False for the answer to HEAD, which only announces its content.</param>
    /// <param name="between">A step between the header section and the content.</param>
    private static string[] Content(MessageDraft message, bool sends, string? between)
    {
        if (message.Content is not { } data)
        {
            return [">"];
        }
        string[] pause = between is null ? [] : [between];
        var isPlain = sends && between is null && message.Length > 0 && message.Spelling("Aa") == "Aa";
        string[] send = sends && message.Length > 0 ? [$"send {data}"] : [];
        if (!message.WantsChunks)
        {
            return isPlain && message.Split is null
                ? [$"body {data}"]
                : [$"> {message.Spelling("Content-Length")}: {message.Length}", ">", .. pause, .. send];
        }
        if (isPlain && message is { Trailers: [], ChunkExtension: "", SizeFormat: "x", Split: null })
        {
            return [$"chunked {Math.Max(message.ChunkSize, message.Length / MostChunks)} {data}"];
        }
        return
        [
            $"> {message.Spelling("Transfer-Encoding")}: chunked",
            ">",
            .. pause,
            .. send.SelectMany(content =>
                new[] { Line(message.Length.ToString(message.SizeFormat) + message.ChunkExtension), content, ">" }),
            Line(0.ToString(message.SizeFormat) + message.ChunkExtension),
            .. message.Trailers.Select(field => Line($"{field.Name}: {field.Value}")),
            ">",
        ];
    }

    /// <summary>Ends a write inside one of the lines, or between its CR and LF.</summary>
    private static List<string> Split(List<string> lines, double? where)
    {
        if (where is not { } share)
        {
            return lines;
        }
        var place = (int)(share * lines.Count);
        var within = (share * lines.Count) - place;
        var text = lines[place] is ['>', .. var rest] ? rest.TrimStart() : null;
        var at = text is null || text.Contains('\\') || text.StartsWith(StepField)
            ? 0
            : (int)(within * (text.Length + 2));
        string[] halves = at == 0 ? ["pause 1", lines[place]]
            : at > text!.Length ? [$@"send {text}\r", "pause 1", @"send \n"]
            : [$"send {Escapes.Of(text[..at])}", "pause 1", Line(text[at..])];
        return [.. lines[..place], .. halves, .. lines[(place + 1)..]];
    }
}
