using RunTests.Format;
using RunTests.Proxy.Messages;
using RunTests.Tests.Support;

namespace RunTests.Tests.Proxy.Messages;

internal sealed class MessageReaderTests
{
    private const string Post = "POST /a?b HTTP/1.1\r\nHost: h\r\n";
    private const string Chunked = Post + "Transfer-Encoding: Chunked\r\n\r\n";
    private const string ChunkedRequest = Chunked + "3;x=\"y\"\r\none\r\n00A\r\n0123456789\r\n0\r\nSum: 1\r\n\r\n";

    [TestCase(Post + "\r\n", "")]
    [TestCase(Post + "content-length:\t005 \r\n\r\nh\0\r\n\xff", "h\0\r\n\xff")]
    [TestCase(ChunkedRequest, "one0123456789")]
    public void A_request_reads_the_same_wherever_it_is_split(string wire, string body)
    {
        var bytes = Latin1.Bytes(wire + "next");
        for (var split = 0; split < wire.Length; split++)
        {
            var reader = MessageReader.ForRequest();
            Assert.That((reader.Feed(bytes.AsSpan(0, split)), reader.IsDone), Is.EqualTo((split, false)));
            Assert.That(reader.Feed(bytes.AsSpan(split)), Is.EqualTo(wire.Length - split));
            var message = reader.Message;
            Assert.That(
                (message.IsComplete, message.Method, message.Path, Latin1.Text(message.Body.Span)),
                Is.EqualTo((true, "POST", "/a", body)));
        }
    }

    [Test]
    public void Trailers_stay_apart_from_the_header_section()
    {
        var message = Read(MessageReader.ForRequest(), ChunkedRequest);
        Assert.That(message.Trailers, Is.EqualTo(new[] { new Field("Sum", "1") }));
        Assert.That(message.Header("sum"), Is.Empty);
    }

    [TestCase("GET  / HTTP/1.1\r\n", "three words")]
    [TestCase("GE(T / HTTP/1.1\r\n", "method")]
    [TestCase("GET /\x01 HTTP/1.1\r\n", "control character")]
    [TestCase("GET / HTTP/1.x\r\n", "version")]
    [TestCase("GET / HTTP/1.1\n", "bare LF")]
    [TestCase("GET / HTTP/1.1\r\n\r\n", "no Host")]
    [TestCase(Post + "Host: h\r\n\r\n", "more than one Host")]
    [TestCase(Post + "A: b\rc\r\n", "bare CR")]
    [TestCase(Post + "A: b\0\r\n", "NUL")]
    [TestCase(Post + " folded\r\n", "starts with white space")]
    [TestCase(Post + "A : b\r\n", "before its colon")]
    [TestCase(Post + "A\r\n", "no colon")]
    [TestCase(Post + ": b\r\n", "not a token")]
    [TestCase(Post + "Content-Length: +1\r\n\r\n", "not a number")]
    [TestCase(Post + "Content-Length: 1\r\nContent-Length: 1\r\n\r\n", "more than one Content-Length")]
    [TestCase(Post + "Content-Length: 1\r\nTransfer-Encoding: chunked\r\n\r\n", "both")]
    [TestCase(Post + "Transfer-Encoding: chunked, gzip\r\n\r\n", "not chunked")]
    [TestCase(Post + "Transfer-Encoding: chunked, chunked\r\n\r\n", "more than once")]
    [TestCase("POST / HTTP/1.0\r\nTransfer-Encoding: chunked\r\n\r\n", "HTTP/1.0")]
    [TestCase(Chunked + "0x0\r\n\r\n", "chunk size")]
    [TestCase(Chunked + "1\r\nab\r\n", "longer than its size")]
    public void What_a_sender_must_not_send_is_malformed(string wire, string problem)
    {
        var message = Read(MessageReader.ForRequest(), wire);
        Assert.That(message.Problem, Does.Contain(problem));
        Assert.That(message.IsComplete, Is.False);
    }

    [TestCase(Post + "Content-Length: 18446744073709551617\r\n\r\nx")]
    [TestCase(Chunked + "10000000000000001\r\nx\r\n0\r\n\r\n")]
    public void A_huge_size_does_not_wrap_around(string wire)
    {
        var message = Read(MessageReader.ForRequest(), wire);
        Assert.That((message.IsComplete, message.Problem), Is.EqualTo((false, (string)null)));
    }

    [TestCase("HEAD", 200)]
    [TestCase("CONNECT", 200)]
    [TestCase("GET", 103)]
    [TestCase("GET", 204)]
    [TestCase("GET", 304)]
    public void Some_responses_end_with_their_header_section(string method, int status) =>
        Assert.That(
            Read(MessageReader.ForResponse(method), $"HTTP/1.1 {status} X\r\nContent-Length: 9\r\n\r\n").IsComplete);

    [TestCase("", true, true)]
    [TestCase("", false, false)]
    [TestCase("Content-Length: 9\r\n", true, false)]
    public void Only_an_orderly_close_completes_a_response_and_only_one_without_framing(
        string field, bool orderly, bool complete)
    {
        var reader = MessageReader.ForResponse("GET");
        Read(reader, $"HTTP/1.1 200 OK\r\n{field}\r\nsome");
        reader.EndInput(orderly);
        Assert.That(reader.Message.IsComplete, Is.EqualTo(complete));
    }

    [Test]
    public void An_endless_line_meets_the_limit() =>
        Assert.That(
            Read(MessageReader.ForRequest(), new string('a', MessageReader.LargestHead + 1)).Problem,
            Does.Contain("limit of 1 MiB"));

    [Test]
    public void Damage_never_throws_or_gives_a_message_that_is_both_whole_and_malformed() =>
        ParserLaws.Damaged(ChunkedRequest).ForAll(
            input =>
            {
                var reader = MessageReader.ForRequest();
                Assert.That(reader.Feed(input), reader.IsDone ? Is.AtMost(input.Length) : Is.EqualTo(input.Length));
                Assert.That(reader.Message is { IsComplete: true, Problem: not null }, Is.False);
            },
            samples: 500);

    [Test]
    public void The_output_of_curl_has_content_that_is_already_decoded()
    {
        var messages = CurlOutput.Read(
            Latin1.Bytes("HTTP/1.1 100 Continue\r\n\r\nHTTP/2 201 \r\ntransfer-encoding: chunked\r\n\r\nplain"),
            whole: true);
        Assert.That(messages.Select(message => message.Status), Is.EqualTo(new[] { 100, 201 }));
        Assert.That(Latin1.Text(messages[1].Body.Span), Is.EqualTo("plain"));
    }

    private static HttpMessage Read(MessageReader reader, string wire)
    {
        reader.Feed(Latin1.Bytes(wire));
        return reader.Message;
    }
}
