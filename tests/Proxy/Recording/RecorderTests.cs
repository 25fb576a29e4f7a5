using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using RunTests.Engine;
using RunTests.Format;
using RunTests.Proxy.Recording;
using RunTests.Tests.Support;

namespace RunTests.Tests.Proxy.Recording;

internal sealed class RecorderTests
{
    [Test]
    public async Task An_exchange_of_curl_replays_green_and_goes_red_when_it_is_spoiled()
    {
        using var folder = new TempFolder();
        using var server = new TcpListener(IPAddress.Loopback, 0);
        using var stop = new CancellationTokenSource();
        server.Start();
        using var recorder = new Recorder($"http://{server.LocalEndpoint}", 0, folder["data"], _ => { });
        var recording = recorder.RunAsync(stop.Token);
        using var curl = Process.Start(new ProcessStartInfo(
            "curl",
            [
                "-qs",
                "--noproxy",
                "*",
                "-u",
                "me:hunter2",
                "-b",
                "id=cookie-value",
                "-d",
                "a=1&password=hunter3",
                $"127.0.0.1:{recorder.Port}/in?token=hunter4",
            ])
        { RedirectStandardOutput = true });
        using (var socket = await server.AcceptSocketAsync())
        {
            for (var (got, buffer) = ("", new byte[4096]); !got.EndsWith("hunter3");)
            {
                got += Latin1.Text(buffer.AsSpan(0, await socket.ReceiveAsync(buffer)));
            }
            await socket.SendAsync(
                Latin1.Bytes($"HTTP/1.1 201 Made\r\nDate: {DateTime.UtcNow:R}\r\nSet-Cookie: id=hunter5\r\n"
                + $"X-Self: http://127.0.0.1:{recorder.Port}/7\r\nContent-Length: 16\r\n\r\n%CR cookie-value"));
        }
        Assert.That(await curl.StandardOutput.ReadToEndAsync(), Is.EqualTo("%CR cookie-value"));
        await stop.CancelAsync();
        await recording;

        var text = folder.Read("data/test90001");
        Assert.That(
            text, Does.Not.Match($"hunter|cookie-value|bWU6|GMT|{recorder.Port}").And.Contain(
                "http://%TARGETHOST/7").And.Contain("Date: date("));
        var green = await CommandLine.RunAsync(folder, "--strict");
        Assert.That(green.ExitCode, Is.Zero, green.ToString());
        folder.Write("data/test90001", text.Replace("response status 201", "response status 200"));
        Assert.That((await CommandLine.RunAsync(folder)).Output, Does.Contain("seen: the status is 201"));
    }

    [Test]
    public void Messages_are_paired_however_their_bytes_are_split()
    {
        var requests = Latin1.Bytes(
            "HEAD /1 HTTP/1.1\r\nHost: h\r\n\r\nPUT /2 HTTP/1.1\r\nHost: h\r\nContent-Length: 1\r\n\r\nx");
        var responses = Latin1.Bytes(
            "HTTP/1.1 200 OK\r\nContent-Length: 9\r\n\r\nHTTP/1.1 103 Hint\r\n\r\nHTTP/1.1 404 No\r\n\r\nrest");
        for (var size = 1; size < responses.Length; size++)
        {
            var found = new List<string>();
            var listener = new Eavesdropper(
                one => found.Add(
                        $"{one.Request.Target} {one.Reply.Interim.Count} {one.Reply.Final.Status} "
                        + $"{one.Reply.Final.Body.Length}"),
                found.Add);
            requests.Chunk(size).ToList().ForEach(piece => listener.FromClient(piece));
            responses.Chunk(size).Append([]).ToList().ForEach(piece => listener.FromServer(piece));
            listener.End();
            Assert.That(found, Is.EqualTo(new[] { "/1 0 200 0", "/2 1 404 4" }));
        }
    }

    [TestCase("{\"access_token\": \"abc\\\"def\", \"n\": 1}", "{\"access_token\": \"left-out\", \"n\": 1}")]
    [TestCase("/a?page=2&api_key=abc", "/a?page=2&api_key=left-out")]
    [TestCase("http://me:pw@h/", "http://left-out@h/")]
    [TestCase("name=\"password\"\r\n\r\nabc\r\n", "name=\"password\"\r\n\r\nleft-out\r\n")]
    public void A_credential_is_known_by_its_name(string text, string hidden) =>
        Assert.That(new Secrets([]).Hide(text), Is.EqualTo(hidden));

    [TestCase("http://server.example")]
    [TestCase("https://127.0.0.1:1")]
    public void Only_a_plain_server_on_this_machine_is_recorded(string url) =>
        Assert.That(
            Assert.Throws<UsageException>(() => new Recorder(url, 0, "unused", _ => { }).Dispose()).Message,
            Does.Contain("on this machine"));
}
