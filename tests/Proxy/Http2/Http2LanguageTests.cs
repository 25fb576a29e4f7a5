using RunTests.Format;
using RunTests.Proxy.Http2.Paths;
using RunTests.Proxy.Joining;
using RunTests.Tests.Support;
using static RunTests.Tests.Support.TestText;

namespace RunTests.Tests.Proxy.Http2;

internal sealed class Http2LanguageTests
{
    private const string Ok = "response status 200";

    [TestCase("frame HEADER", "", "HEADER")]
    [TestCase("frame DATA END_HEADERS", "", "\"END_HEADERS\" is not a part of this frame")]
    [TestCase("frame DATA pad=256", "", "\"256\" is not a number that fits here")]
    [TestCase("frame DATA pad=1 pad=2", "", "given twice")]
    [TestCase("frame RST_STREAM", "", "this frame needs code=")]
    [TestCase("frame RST_STREAM code=CANCELED", "", "\"CANCELED\" is not an error code")]
    [TestCase("frame PRIORITY weight=0", "", "is not a weight")]
    [TestCase("frame DATA data pattern(16M)", "", "does not fit into one frame")]
    [TestCase("preface WINDOW=1", "", "is not a part of this frame")]
    [TestCase("encode", "", "is missing")]
    [TestCase("ping", "connection error", "the error code is missing")]
    [TestCase("ping", "frames to client 0 DATA code=CANCEL", "is not a part of this frame")]
    public void A_slip_is_an_error_of_its_line(string raw, string expect, string message) => Assert.That(
        Assert.Throws<TestFormatException>(() => ProxyTables.Vocabulary.Language.Read(raw, "", expect))
            .Diagnostic.Message,
        Does.Contain(message));

    [TestCase("get /", "", Ok, "h2-h1 h1-h2 h2-h2")]
    [
        TestCase(
            "request PUT /\nchunked 1 ab\nread", "> HTTP/1.1 103 X\n>\n> HTTP/1.1 200 OK\nbody x", "request body = ab",
            "h2-h1 h1-h2 h2-h2"),
    ]
    [TestCase("request GET / HTTP/1.0\n>\nread", "", Ok, "h1-h2")]
    [TestCase("request GET /\n> Connection: close\n>\nread", "", Ok, "h1-h2")]
    [TestCase("get /\nprobe", "", "connection open", "h1-h2")]
    [TestCase("get /", "", "should response header Transfer-Encoding absent", "h1-h2")]
    [TestCase("get /", "", "request header Via ~ 1.1", "h1-h2")]
    [TestCase("get /", "> HTTP/1.1 200 OK\n>\nclose", Ok, "h2-h1")]
    [TestCase("get /", "> HTTP/1.1 200 OK\n> Content-Length: 2\n>\nsend x", Ok, "h2-h1")]
    [TestCase("get /", "on backend 2\necho", Ok, "h2-h1")]
    [TestCase("get /", "", "request version = HTTP/1.1", "h2-h1")]
    [TestCase("get /", "", "response json headers.connection absent", "h2-h1")]
    [TestCase("get /", "", "backend reused 1", "h2-h1")]
    [TestCase("request GET /\n> Bad Name: 1\n>\nread", "", Ok, "")]
    [TestCase("> GET / HTTP/1.1\n>\nread", "", Ok, "")]
    public void A_test_suits_the_paths_on_which_it_means_the_same(
        string raw, string backend, string expect, string paths)
    {
        var portability = new Portability(Parse(Test()), ProxyTables.Vocabulary.Language.Read(raw, backend, expect));
        Assert.That(
            string.Join(' ', ProtocolPath.All.Where(portability.Suits).Select(path => path.Name)), Is.EqualTo(paths));
    }

    /// <summary>The backend is a sound server, so each of these checks must miss.</summary>
    [TestCase("connection error PROTOCOL_ERROR", "the connection goes on")]
    [TestCase("connection ended", "the connection goes on")]
    [TestCase("connection 2 error none", "the script never opened that connection in HTTP/2")]
    [TestCase("stream 1 error CANCEL", "the stream is not reset")]
    [TestCase("stream 1 rejected", "the status is 200")]
    [TestCase("stream 3 rejected", "the script never used that stream")]
    [TestCase("frames to client 0 HEADERS stream=1", "the client got 1 such HEADERS frame")]
    [TestCase("frames to backend 0 HEADERS", "the backends got no frames at all")]
    [TestCase("response messages x", "the response body is not a series of uncompressed gRPC messages")]
    public async Task A_check_misses_where_nothing_went_wrong(string check, string saw) =>
        Assert.That(await MissesAsync("get /7\nping", check), Is.EqualTo(new[] { saw }));

    [TestCase("connection error none")]
    [TestCase("connection error COMPRESSION_ERROR")]
    [TestCase("stream 1 error CANCEL")]
    public async Task A_code_that_does_not_fit_is_a_miss(string check) => Assert.That(
        await MissesAsync("get /7\nframe PING payload 123\nping", check),
        Is.EqualTo(new[] { "the connection was ended with FRAME_SIZE_ERROR" }));

    [Test]
    public async Task A_request_after_a_goaway_goes_on_a_new_connection() => Assert.That(
        await MissesAsync("get /7\nget /7", Ok + "\nresponse 2 complete", "frame GOAWAY last=this\necho"), Is.Empty);

    private static async Task<List<string>> MissesAsync(string raw, string expect, string backend = "echo")
    {
        await using var rig = await MockRig.StartAsync("backends", Section("backend", backend));
        return await DirectClient.MissesAsync(rig.Endpoint("BACKENDPORT1").Port, raw, expect);
    }
}
