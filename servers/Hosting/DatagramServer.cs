using System.Net.Sockets;

namespace RunTests.Servers.Hosting;

/// <summary>
/// Answers one packet. Up to its first wait it runs alone, so what it records by then is in order of arrival.
/// </summary>
internal delegate Task DatagramHandler(Datagram request, DatagramChannel channel, Exchange exchange);

/// <summary>Listens on one UDP socket and gives each packet of the armed test to a handler.</summary>
internal sealed class DatagramServer : IServer
{
    private readonly string _name;
    private readonly Socket _socket;
    private readonly DatagramHandler _handler;
    private Task _serving = Task.CompletedTask;

    public DatagramServer(
        ServerStart start, string variable, Transport transport, DatagramHandler handler, int? port = null)
    {
        (_name, _handler) = (start.Name, handler);
        (_socket, var address) = Loopback.Bind(start, variable, transport, SocketType.Dgram, port);
        Variables = new Dictionary<string, string> { [variable] = address };
    }

    public IReadOnlyDictionary<string, string> Variables { get; }

    /// <summary>A row of the server table for a mock on UDP.</summary>
    public static ServerKind Kind(string name, string variable, Transport transport, DatagramHandler handler) =>
        new(name, [variable], start => Task.FromResult<IServer>(new DatagramServer(start, variable, transport, handler)))
        { StartsOnMention = true };

    public Task ArmAsync(Exchange exchange)
    {
        // A packet that came between tests belongs to neither.
        while (_socket.Poll(0, SelectMode.SelectRead))
        {
            _socket.Receive(new byte[1], SocketFlags.None, out _);
        }
        _serving = ServeAsync(exchange);
        return Task.CompletedTask;
    }

    /// <summary>
    /// On loopback a packet has arrived once it is sent, so when the client has gone, an empty queue is the end.
    /// </summary>
    public Task DrainAsync() => _serving;

    public ValueTask DisposeAsync()
    {
        _socket.Dispose();
        return ValueTask.CompletedTask;
    }

    private async Task ServeAsync(Exchange exchange)
    {
        var channel = new DatagramChannel(_socket, _name, exchange);
        var answers = new List<Task>();
        await GuardAsync(exchange, async () =>
        {
            while (await channel.ReceiveAsync(exchange.ClientGone) is { } request)
            {
                answers.Add(GuardAsync(exchange, () => _handler(request, channel, exchange)));
            }
        });
        await Task.WhenAll(answers);
    }

    private async Task GuardAsync(Exchange exchange, Func<Task> work)
    {
        try
        {
            await work();
        }
        catch (Exception error)
        {
            exchange.ReportFault(_name, error);
        }
    }
}
