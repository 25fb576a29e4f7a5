using RunTests.Format;
using RunTests.Format.Dialects;
using RunTests.Servers.Rtsp;
using RunTests.Tests.Support;

namespace RunTests.Tests.Servers.Rtsp;

internal sealed class RtspTests
{
    private const string Play = "PLAY rtsp://camera/7 RTSP/1.0\r\n";
    private const string Replies = "<data>\nfirst\n</data>\n<data1000>\ndigest\n</data1000>\n";

    [Test]
    public void Requests_parse_however_they_are_split() =>
        ParserLaws.Bytes(0, 60).ForAll(body =>
        {
            var wire = $"{Play}content-length: {body.Length}\r\nAuthorization: Basic x\r\n\r\n{body}";
            Assert.That(ParserLaws.ParseSplitEverywhere(input => RtspRequest.Parse(input), wire), Is.EqualTo(new RtspRequest(wire, "rtsp://camera/7", "Basic x")));
        });

    [Test]
    public void Damaged_requests_never_throw() => ParserLaws.SurvivesDamage(input => RtspRequest.Parse(input), Play + "Content-Length: 2\r\n\r\nhi");

    [Test]
    public void Endless_headers_are_malformed() => Assert.That(RtspRequest.Parse(new byte[RtspRequest.LongestHead]).Problem, Is.Not.Null);

    [TestCase("", Play + "\r\n" + Play + "\r\n", "first\nfirst\n")]
    [TestCase("", Play + "Authorization: Digest x\r\n\r\n", "digest\n")]
    [TestCase("", Play + "Content-Length: 9\r\n\r\ncut", "")]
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
