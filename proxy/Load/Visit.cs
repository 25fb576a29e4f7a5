namespace RunTests.Proxy.Load;

/// <summary>
/// A row of the table of traffic: what one client does on one connection. In its scripts, <c>%PATH</c> is a path that
/// no other visit has, and <c>%1</c> and <c>%2</c> are the contents of its first and second exchange.
/// </summary>
/// <param name="Answers">How many exchanges must succeed; 0 for a visit that is meant to go wrong.</param>
internal sealed record Visit(string Name, int Answers, string Client, string Backend)
{
    private const string Ok = "> HTTP/1.1 200 OK\n> Cache-Control: no-store\n";
    private const string Both = $"on /1\n{Ok}body %1\non /2\n{Ok}chunked 1000 %2";
    private const string Begun = $"{Ok}> Transfer-Encoding: chunked\n>\nchunk %1\n";

    private const string Offer = """
        request GET %PATH/1
        > Connection: Upgrade
        > Upgrade: websocket
        > Sec-WebSocket-Version: 13
        > Sec-WebSocket-Key: AAECAwQFBgcICQoLDA0ODw==
        >
        read

        """;

    public static Visit[] Rows { get; } =
    [
        new("get", 2, "get %PATH/1\nget %PATH/2", Both),
        new("post", 2, "request POST %PATH/1\nbody %1\nread\nrequest POST %PATH/2\nbody %2\nread", Both),
        new("pipelined", 2, "request GET %PATH/1\n>\nrequest GET %PATH/2\n>\nread\nread", Both),
        new("closing", 1, "get %PATH/1", $"{Ok}> Connection: close\nbody %1\nclose"),
        new(
            "upgraded",
            1,
            $"{Offer}tunnel\nwebsocket text %1\nread websocket text",
            "accept websocket\nread websocket text\nwebsocket text %1\nwait closed")
        { Needs = "upgrade" },
        new("declined", 1, Offer, $"{Ok}body %1") { Needs = "upgrade" },
        new("aborted", 0, "request GET %PATH/1\n>\nawait begun awhile\nreset", $"{Begun}signal begun\nwait closed"),
        new("abandoned", 0, "request POST %PATH/1\n> Content-Length: 100000\n>\nsend %1\nclose", ""),
        new("broken", 0, "get %PATH/1", $"{Begun}close"),
        new("unanswered", 0, "request POST %PATH/1\nbody %1\nread", "close"),
        new("malformed", 0, "request GET %PATH/1\n> Content-Length: none\n>\nread", ""),
    ];

    /// <summary>What the target must be able to do for it.</summary>
    public string? Needs { get; init; }

    /// <summary>A few packets' worth, every part of which names its exchange.</summary>
    public static string Content(string path, int exchange) =>
        string.Concat(Enumerable.Repeat($"{path}/{exchange};", 4096 / path.Length));

    public static string Fill(string script, string path) =>
        script.Replace("%1", Content(path, 1)).Replace("%2", Content(path, 2)).Replace("%PATH", path);
}
