using CsCheck;
using RunTests.Format;
using RunTests.Servers.Hosting;
using RunTests.Servers.Http;
using RunTests.Tests.Support;
using static RunTests.Tests.Support.TestText;

namespace RunTests.Tests.Servers.Http;

internal sealed class RequestFramerTests
{
    private const string Post = "POST /7 HTTP/1.1\r\n";
    private const string Chunked = Post + "Transfer-Encoding: chunked\r\n\r\n";

    [TestCase("GET /7 HTTP/1.1\r\nHost: a\r\n\r\n", "")]
    [TestCase(Post + "content-length: 6\r\n\r\na\r\n\r\nb", "")]
    [TestCase(Post + "Content-Length: -1\r\n\r\n", "")]
    [TestCase(Post + "X-Content-Length: 5\r\n\r\n", "")]
    [TestCase(Chunked + "0\r\n\r\n", "")]
    [TestCase(Chunked + "A;name=value\r\n\r\n0\r\n\r\nabc\r\n0\r\nTrailer: a\r\n\r\n", "")]
    [TestCase(Chunked + "junk\r\n0\r\n\r\n", "")]
    [TestCase(Post + "Content-Length: 5\r\n\r\nab", "skip: 3")]
    [TestCase(Post + "Content-Length: 5\r\n\r\n", "auth_required")]
    [TestCase(Post + "Content-Length: 2\r\nAuthorization: a\r\n\r\nab", "auth_required")]
    [TestCase(Post + "Content-Length: 5\r\nExpect: 100-continue\r\n\r\n", "no-expect")]
    public void ARequestEndsAtItsLastByteHoweverItArrives(string request, string command)
    {
        var script = new HttpScript(Parse(Test(reply: Section("servercmd", command))));
        var bytes = Latin1.Bytes(request + "GET /next");
        var trickled = new RequestFramer(_ => script);
        for (var split = 0; split < request.Length; split++)
        {
            var framer = new RequestFramer(_ => script);
            Assert.That(
                new[] { trickled.Measure(bytes.AsSpan(0, split)), framer.Measure(bytes.AsSpan(0,
                            split)), framer.Measure(bytes) }, Is.EqualTo(
                        new int?[] { null, null, request.Length }),
                $"at {split}");
        }
        Assert.That(trickled.Measure(bytes.AsSpan(0, request.Length)), Is.EqualTo(request.Length));
    }

    [TestCase(Post + "Content-Length: 9223372036854775807\r\n\r\nabc")]
    [TestCase(Chunked + "ffffffff\r\n0\r\n\r\n")]
    public void AHugeLengthIsWaitedFor(string request) => Assert.That(Measure(Latin1.Bytes(request)), Is.Null);

    [Test]
    public void AnyBytesFitInChunks() => ParserLaws.Bytes(1, 40).Array[0, 4].ForAll(chunks =>
    {
        var request = $"{Chunked}{string.Concat(chunks.Select(chunk => $"{chunk.Length:x}\r\n{chunk}\r\n"))}0\r\n\r\n";
        Assert.That(Measure(Latin1.Bytes(request + "more")), Is.EqualTo(request.Length));
    });

    [TestCase(Chunked + "3\r\nabc\r\n0\r\n\r\n")]
    [TestCase("CONNECT [::1:7]:80 HTTP/1.1\r\nContent-Length: 1\r\n\r\na")]
    public void DamageNeverClaimsBytesThatHaveNotArrived(string valid) =>
        ParserLaws.Damaged(valid)
            .ForAll(bytes => Assert.That(Measure(bytes) ?? 0, Is.InRange(0, bytes.Length)), samples: 500);

    [TestCase("GET /path/45 HTTP/1.1", 45, 0)]
    [TestCase("GET /450002?x HTTP/1.1", 45, 2)]
    [TestCase("GET http://host/we/want/45 HTTP/1.0", 45, 0)]
    [TestCase("GET /no-number HTTP/1.1", 20001, 0)]
    [TestCase("GET /20001 HTTP/1.1", 20001, 0)]
    [TestCase("GET /200010002 HTTP/1.1", 20001, 2)]
    [TestCase("not http\r\nTestno: 45", 45, 0)]
    public void AHeadNamesATestAndAPart(string head, int test, int part) =>
        Assert.That(new RequestHead(head + "\r\n\r\n")
            .Document(running: 20001), Is.EqualTo(new DocumentNumber(test, part)));

    private static int? Measure(byte[] bytes) => new RequestFramer(_ => new HttpScript(Test: null)).Measure(bytes);
}
