using System.Net;
using System.Net.Sockets;
using RunTests.FaultyCache;

// A shared cache that is sound unless faults are switched on. It shares no code with the runner, so
// that a mistake in one cannot cancel the same mistake in the other.
if (args is not [var port, var backend, .. var words])
{
    Console.Error.WriteLine("usage: faulty-cache PORT HOST:PORT|forward [--FAULT[@TEST]]...");
    Console.Error.WriteLine($"faults: {string.Join(' ', Enum.GetNames<Fault>())}");
    return 2;
}

// NAME@1234 is on only for the requests of that test, so that one run can try many faults. Such a test
// has a store of its own.
var switches = words.Select(word => word.TrimStart('-').Split('@')).ToLookup(
    parts => parts is [_, var test] ? $"/{test}/" : "", parts => Enum.Parse<Fault>(parts[0]));
var stores = switches.Select(group => group.Key).Append("").Distinct().ToDictionary(test => test, _ => new Store());
using var server = new TcpListener(IPAddress.Loopback, int.Parse(port));
server.Start(512);
while (true)
{
    _ = ServeAsync(await server.AcceptTcpClientAsync());
}

async Task ServeAsync(TcpClient client)
{
    using var peer = new Peer(client);
    try
    {
        while (await peer.ReadRequestAsync() is { } request)
        {
            var faults = switches.Where(group => request.Target.Contains(group.Key)).SelectMany(group => group);
            var store = stores.Where(pair => request.Target.Contains(pair.Key)).MaxBy(pair => pair.Key.Length).Value;
            var url = backend == "forward" ? new Uri(request.Target) : null;
            var origin = new Origin(url is null ? IPEndPoint.Parse(backend) : new(IPAddress.Loopback, url.Port));
            var local = url is null ? request : request with { StartLine = $"{request.Method} {url.PathAndQuery} HTTP/1.1" };
            var response = await new Lookup(local, store, origin, [.. faults]).AnswerAsync();
            await peer.WriteAsync(response, withContent: request.Method != "HEAD");
        }
    }
    catch (Exception error) when (error is IOException or FormatException)
    {
        // The client went away, or does not speak HTTP.
    }
}
