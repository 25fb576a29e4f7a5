using RunTests.Format;
using RunTests.Format.Dialects;
using RunTests.Tests.Support;

namespace RunTests.Tests.Servers.Rtsp;

internal sealed class RtspTests
{
    private const string Play = "PLAY rtsp://camera/7 RTSP/1.0\r\n";
    private const string Replies = "<data>\nfirst\n</data>\n<data1000>\ndigest\n</data1000>\n";

    [Test]
    public async Task A_request_gets_one_reply_wherever_it_is_split()
    {
        const string request = Play + "Content-Length: 4\r\n\r\n\r\n\r\n";
        await using var rig = await MockRig.StartAsync("rtsp", Replies);
        for (var split = 0; split < request.Length; split++)
        {
            Assert.That(await rig.TalkAsync("RTSPPORT", request[..split], request[split..]), Is.EqualTo("first\n"));
        }
    }

    [Test]
    public async Task Damaged_requests_are_never_a_fault()
    {
        await using var rig = await MockRig.StartAsync("rtsp", Replies);
        ParserLaws.Damaged(Play + "Content-Length: 2\r\n\r\nhi").ForAll(request =>
            Assert.That(rig.TalkAsync("RTSPPORT", Latin1.Text(request)).Result, Does.Match(@"\A(first\n|RTSP/1.0 404 |\z)")));
        Assert.That(await rig.RecordedAsync(), Is.Not.Empty);
    }

    [TestCase("", Play + "\r\n" + Play + "\r\n", "first\nfirst\n")]
    [TestCase("", Play + "Authorization: Digest x\r\n\r\n", "digest\n")]
    [TestCase("", Play + "Content-Length: 9\r\n\r\ncut", "")]
    [TestCase("", Play + "Transfer-Encoding: chunked\r\n\r\n2\r\nhi\r\n0\r\n\r\n", "first\n")]
    [TestCase("idle", Play + "\r\n", "")]
    [TestCase("pipe: 2", Play + "\r\n" + Play + "\r\n", "first\n")]
    [TestCase("skip: 6", Play + "Content-Length: 9\r\n\r\ncut", "first\n")]
    [TestCase("auth_required", Play + "Content-Length: 9\r\n\r\n", "first\n")]
    public async Task Requests_are_recorded_and_answered_as_commanded(string command, string requests, string answer)
    {
        await using var rig = await MockRig.StartAsync("rtsp", $"{Replies}<servercmd>\n{command}\n</servercmd>");
        Assert.That(await rig.TalkAsync("RTSPPORT", requests), Is.EqualTo(answer));
        Assert.That(await rig.RecordedAsync(), Is.EqualTo(requests));
    }

    [Test]
    public async Task A_stream_ends_with_its_client()
    {
        await using var rig = await MockRig.StartAsync("rtsp", "<servercmd>\nstream\n</servercmd>");
        using (var client = new System.Net.Sockets.TcpClient())
        {
            await client.ConnectAsync(rig.Endpoint("RTSPPORT"));
            await client.GetStream().WriteAsync(Latin1.Bytes(Play + "\r\n"));
            await client.GetStream().ReadExactlyAsync(new byte[1000]);
        }
        Assert.That(await rig.RecordedAsync(), Is.EqualTo(Play + "\r\n"));
    }

    [TestCase(0, 'a')]
    [TestCase(1, 'R')]
    public async Task A_packet_may_lie_about_its_size_and_is_filled_as_the_release_expects(int minor, char letter)
    {
        var reply = $"{Replies}<servercmd>\nrtp: part 0 channel 2 size 14 size_err -4\n</servercmd>";
        await using var rig = await MockRig.StartAsync("rtsp", reply, new Dialect(new Version(8, minor)));
        Assert.That(await rig.TalkAsync("RTSPPORT", Play + "\r\n"), Is.EqualTo($"first\n$\u0002\0\u000a$_1234\n\0{letter}sdf$_"));
    }
}
