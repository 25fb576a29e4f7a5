using System.Net;
using System.Net.Sockets;
using RunTests.Format;
using RunTests.Proxy.Client;
using RunTests.Proxy.Http1;

namespace RunTests.Tests.Proxy.Http1;

internal sealed class Http1ClientLinkTests
{
    private static readonly TimeSpan s_patience = TimeSpan.FromMinutes(1);

    [TestCase("Connection: close\r\n")]
    [TestCase("")]
    public async Task A_pipelined_request_that_a_close_left_unanswered_is_sent_again(string announcement)
    {
        using var listener = Listen();
        using var client = Open(listener, s_patience);
        await SendAsync(client, "first", "second");
        await AnswerAsync(listener, "firstsecond", $"HTTP/1.1 201 X\r\n{announcement}Content-Length: 0\r\n\r\n");
        Assert.That((await client.ReadAsync()).Final.Status, Is.EqualTo(201));

        var second = client.ReadAsync();
        await AnswerAsync(listener, "second", "HTTP/1.1 100 X\r\n\r\nHTTP/1.1 202 X\r\n\r\n");
        var reply = await second;
        Assert.That(
            (reply.Interim.Single().Status, reply.Final.Status, reply.Final.IsComplete), Is.EqualTo((100, 202, true)));
    }

    [Test]
    public async Task The_first_request_of_a_connection_is_never_sent_again()
    {
        using var listener = Listen();
        using var client = Open(listener, s_patience);
        await SendAsync(client, "only");
        await AnswerAsync(listener, "only", "");
        Assert.That((await client.ReadAsync()).Final.IsEmpty);
        Assert.That((client.Stalled, listener.Pending()), Is.EqualTo((false, false)));
    }

    [Test]
    public async Task Silence_is_told_from_a_close()
    {
        using var listener = Listen();
        using var client = Open(listener, TimeSpan.FromMilliseconds(1));
        await SendAsync(client, "ignored");
        await client.ReadAsync();
        Assert.That(client.Stalled);
    }

    private static TcpListener Listen()
    {
        var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        return listener;
    }

    private static Http1ClientLink Open(TcpListener listener, TimeSpan patience)
    {
        var route = new Route(
            "127.0.0.1", ((IPEndPoint)listener.LocalEndpoint).Port, "h", "", Http1ClientLink.Protocol);
        return new(new ClientLine(route, new(patience, default), 1, "client", (_, _) => { }, default));
    }

    private static Task<bool> SendAsync(Http1ClientLink client, params string[] requests)
    {
        foreach (var request in requests)
        {
            client.BeginRequest("GET");
            client.Write(Latin1.Bytes(request));
        }
        return client.FlushAsync(trickle: false);
    }

    private static async Task AnswerAsync(TcpListener listener, string expected, string answer)
    {
        await using var stream = new NetworkStream(
            await listener.AcceptSocketAsync().WaitAsync(s_patience), ownsSocket: true);
        var received = new byte[expected.Length];
        await stream.ReadExactlyAsync(received);
        Assert.That(Latin1.Text(received), Is.EqualTo(expected));
        await stream.WriteAsync(Latin1.Bytes(answer));
    }
}
