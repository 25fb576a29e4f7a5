using RunTests.Format;
using RunTests.Proxy.Joining;
using RunTests.Proxy.Judging;
using RunTests.Proxy.Messages;
using RunTests.Proxy.Traffic;

namespace RunTests.Tests.Proxy.Judging;

/// <summary>Each case edits one message of an exchange on its way. A line end is written as a bar.</summary>
internal sealed class IntactCheckTests
{
    private const string Request =
        "POST /a%2Fb%7e?q HTTP/1.1|Host: h|A: 1|A: 2|Via: 1.0 x, 1.1 y|Connection: Hop|Transfer-Encoding: "
        + "chunked||2|hi|0|T: 1||";

    private const string Response =
        "HTTP/1.1 103 Hints||HTTP/1.1 201 Made|Set-Cookie: a|Set-Cookie: b|Content-Length: 2||ok";

    [TestCase("A: 1|A: 2", "a:1,2", null)]
    [TestCase("Host: h", "Host: other|X-Added: 1", null)]
    [TestCase("%2Fb%7e", "%2fb~", null)]
    [TestCase("POST /", "POST http://h/", null)]
    [TestCase("1.0 x, 1.1 y", "1.0 hidden, HTTP/1.1 hidden, 1.1 proxy", null)]
    [TestCase("Transfer-Encoding: chunked||2|hi|0|T: 1||", "Content-Length: 2||hi", null)]
    [TestCase("HTTP/1.1 103 Hints||HTTP/1.1 201 Made", "HTTP/1.1 201 Created", null)]
    [TestCase("A: 1|A: 2", "A: 1, 2,", null)]
    [TestCase("POST", "PUT", "the method changes")]
    [TestCase("%2F", "/", "the target changes")]
    [TestCase("?q", "", "the target changes")]
    [TestCase("A: 1|A: 2", "A: 2|A: 1", "a request field changes")]
    [TestCase("A: 1|A: 2|", "", "a request field is lost")]
    [TestCase("1.0 x, 1.1 y", "1.1 proxy", "a request field changes")]
    [TestCase("|hi|", "|ho|", "the request's content changes")]
    [TestCase("T: 1", "T: 2", "a request trailer changes")]
    [TestCase("Host: h", "Host: h|T: 1", "a request trailer becomes a header field")]
    [TestCase("201", "200", "the status changes")]
    [TestCase("201", "502", "a valid response is not passed on")]
    [TestCase("a|Set-Cookie: b", "a, b", "a response field changes")]
    [TestCase("||ok", "||o", "the response is cut short")]
    public void Only_the_liberties_of_an_intermediary_pass(string before, string after, string sort) =>
        Assert.That(
            Judge(Request, Request.Replace(before, after), Response.Replace(before, after))?.Sort, Is.EqualTo(sort));

    [Test]
    public void A_field_for_one_hop_must_not_arrive()
    {
        var sent = Request.Replace("Host: h", "Host: h|Hop: 1");
        Assert.That(Judge(sent, Request, Response), Is.Null);
        Assert.That(Judge(sent, sent, Response).Harm, Is.EqualTo("disclosure"));
    }

    [Test]
    public void Only_a_gateway_may_drop_an_interim_response() =>
        Assert.That(
            Judge(Request, Request, Response[20..], isGateway: false).Sort, Is.EqualTo("an interim response is lost"));

    [TestCase(411, 0, true)]
    [TestCase(413, 0, true)]
    [TestCase(400, 0, false)]
    [TestCase(431, 0, false)]
    [TestCase(301, 0, false)]
    [TestCase(400, 9000, true)]
    [TestCase(502, 9000, false)]
    public void A_refusal_needs_a_ground(int status, int fieldSize, bool isFair) => Assert.That(
        Judge(
                Request.Replace("A: 1", $"A: 1{new string('w', fieldSize)}"), null,
                $"HTTP/1.1 {status} No|Content-Length: 0||")
            is null,
        Is.EqualTo(isFair));

    private static Miss Judge(string sent, string forwarded, string returned, bool isGateway = true)
    {
        var stage = new Stage(default, default);
        if (forwarded is not null)
        {
            stage.Backends.Requests.Enqueue(Answered(forwarded, Response));
        }
        stage.Client.Replies.Add(
            Answered(sent, returned).ReadReply() with { Request = () => Answered(sent, "").Message });
        var check = ProxyTables.Vocabulary.Language.Read("", "", "exchange intact").Expectations.Single();
        return check.Check(new Observations(stage, isGateway));
    }

    private static BackendRequest Answered(string request, string response)
    {
        var reader = MessageReader.ForRequest();
        reader.Feed(Latin1.Bytes(request.Replace("|", "\r\n")));
        var arrived = new BackendRequest("1", reader.Message);
        arrived.Written.Enqueue(Latin1.Bytes(response.Replace("|", "\r\n")));
        arrived.Response = arrived.ReadReply().Final;
        return arrived;
    }
}
