using System.Net.Sockets;
using RunTests.Format;
using RunTests.Proxy.Targets;
using RunTests.Proxy.Traffic;
using RunTests.Tests.Support;
using static RunTests.Tests.Support.TestText;

namespace RunTests.Tests.Proxy.Backends;

internal sealed class BackendPoolTests
{
    private const string Get = "GET /7 HTTP/1.1\r\nHost: h\r\n\r\n";

    [Test]
    public async Task Without_a_script_a_backend_echoes_the_request_and_its_identity()
    {
        await using var rig = await MockRig.StartAsync("backends", "");
        var answer = await rig.TalkAsync("BACKENDPORT2", "PUT /7?status=201 HTTP/1.1\r\nHost: h\r\nA: 1\r\na: 2\r\nTransfer-Encoding: chunked\r\n\r\n2\r\nhi\r\n0\r\n\r\n");
        Assert.That(answer, Does.StartWith("HTTP/1.1 201 ").And.Contain("X-Backend: 2\r\n").And.EndWith(
            """{"server":"2","method":"PUT","uri":"/7?status=201","version":"HTTP/1.1","headers":{"host":"h","a":"1, 2","transfer-encoding":"chunked"},"body":"hi","bodyLength":2}""" + "\n"));
    }

    [TestCase("BACKENDPORT1", "GET /7/a?q HTTP/1.1\r\nHost: h\r\n\r\n", "path")]
    [TestCase("BACKENDPORT1", "DELETE /7 HTTP/1.1\r\nHost: h\r\n\r\n", "method")]
    [TestCase("BACKENDPORT1", "GET /7 HTTP/1.0\r\n\r\n", "version")]
    [TestCase("BACKENDPORT1", "GET /7 HTTP/1.1\r\nHost: h\r\nupgrade: x\r\n\r\n", "field")]
    [TestCase("BACKENDPORT3", Get, "backend")]
    [TestCase("BACKENDPORT1", Get, "other")]
    public async Task The_first_block_that_matches_answers(string backend, string request, string answer)
    {
        var script = Section("backend", "send other", "on /a", "send path", "on DELETE", "send method", "on HTTP/1.0", "send version", "on Upgrade:", "send field", "on backend 3", "send backend");
        await using var rig = await MockRig.StartAsync("backends", script);
        Assert.That(await rig.TalkAsync(backend, request), Is.EqualTo(answer));
    }

    [Test]
    public async Task What_was_sent_is_recorded_without_any_wait_even_if_it_is_unfinished()
    {
        await using var rig = await MockRig.StartAsync("backends", "");
        using var socket = new Socket(SocketType.Stream, ProtocolType.Tcp);
        socket.Connect(rig.Endpoint("BACKENDPORT1"));
        socket.Send(Latin1.Bytes(Get + "POST /7 HT"));
        Assert.That(await rig.RecordedAsync(), Is.EqualTo(Get + "POST /7 HT"));
        Assert.That(Traffic(rig).Requests.Select(request => (request.Message.IsComplete, request.Reused)), Is.EqualTo(new[] { (true, false), (false, true) }));
    }

    [TestCase("/healthz", 0)]
    [TestCase("/", 0)]
    [TestCase("/anything-else", 1)]
    [TestCase("/health/7", 1)]
    public async Task A_health_check_is_answered_and_not_counted(string path, int counted)
    {
        await using var rig = await MockRig.StartAsync("backends", "");
        Assert.That(await rig.TalkAsync("BACKENDPORT1", $"GET {path} HTTP/1.1\r\nHost: h\r\n\r\n"), Does.StartWith("HTTP/1.1 200 "));
        await rig.RecordedAsync();
        Assert.That(Traffic(rig).Requests, Has.Count.EqualTo(counted));
    }

    [TestCase("> HTTP/1.1 404 No\nbody x", false)]
    [TestCase("> HTTP/1.1 200 OK\n> Connection: close\nbody x\nclose", false)]
    [TestCase("> HTTP/1.1 200 OK\nbody x\nclose", true)]
    [TestCase("> HTTP/1.1 200 OK\nbody x\nsend more", true)]
    [TestCase("> HTTP/1.1 503 No\nbody x", true)]
    [TestCase("close", true)]
    public async Task A_reply_that_a_proxy_might_remember_is_noticed(string script, bool disturbed)
    {
        await using var rig = await MockRig.StartAsync("backends", Section("backend", script));
        await rig.TalkAsync("BACKENDPORT1", Get);
        await rig.RecordedAsync();
        Assert.That(Traffic(rig).Disturbed, Is.EqualTo(disturbed));
    }

    [Test]
    public async Task A_stopped_backend_refuses_connections_until_the_test_ends()
    {
        await using var rig = await MockRig.StartAsync("backends", "");
        await ((BackendServer)rig.Servers.Find("backends")).Pool.StopAsync(1);
        Assert.That(Assert.ThrowsAsync<SocketException>(() => rig.TalkAsync("BACKENDPORT1", Get)).SocketErrorCode, Is.EqualTo(SocketError.ConnectionRefused));
        await rig.RecordedAsync();
        Assert.That(await rig.TalkAsync("BACKENDPORT1", Get), Does.StartWith("HTTP/1.1 200 "));
    }

    private static BackendTraffic Traffic(MockRig rig) => Stage.Find(rig.Exchange).Backends;
}
