using System.Net;
using System.Net.Sockets;
using System.Text.RegularExpressions;

namespace RunTests.FaultyHttp2Proxy;

/// <summary>
/// A reverse proxy that speaks HTTP/2 on either side, and is sound until it is given faults.
/// Usage: PORT h1|h2 h1|h2 BACKEND [FAULT@TEST]...
/// </summary>
internal static class Program
{
    private static async Task Main(string[] arguments)
    {
        var seeded = arguments[4..].Select(word => word.Split('@'))
            .ToLookup(pair => pair[1], pair => Enum.Parse<Fault>(pair[0]));
        var relay = new Relay(IPEndPoint.Parse(arguments[3]), arguments[2] == "h2", FaultsFor);
        using var outer = Listen(int.Parse(arguments[0]));
        using var inner = Listen(0);
        await (arguments[1] == "h2"
            ? Task.WhenAll(
                AcceptAsync(inner, socket => Http2Leg.ServeAsync(socket, relay)),
                AcceptAsync(outer, socket => new FrameFilter(FaultsFor).ServeAsync(socket, inner.LocalEndpoint)))
            : AcceptAsync(outer, socket => Http1Leg.ServeAsync(socket, relay)));

        Faults? FaultsFor(string text) =>
            Regex.Match(text, @"(?<=/|Call)3\d{3}") is { Success: true } test ? new(seeded[test.Value]) : null;
    }

    private static TcpListener Listen(int port)
    {
        var listener = new TcpListener(IPAddress.Loopback, port);
        listener.Start();
        return listener;
    }

    private static async Task AcceptAsync(TcpListener listener, Func<Socket, Task> serve)
    {
        while (true)
        {
            var socket = await listener.AcceptSocketAsync();
            _ = Task.Run(() => serve(socket));
        }
    }
}
