using CsCheck;
using RunTests.Format;
using RunTests.Servers.Dns;
using RunTests.Servers.Hosting;
using RunTests.Tests.Support;

namespace RunTests.Tests.Servers.Dns;

internal sealed class DnsTests
{
    private const string Header = "ID\u0001\0\0\u0001\0\0\0\0\0\0";

    [Test]
    public void Only_a_whole_question_parses() =>
        Gen.String[Gen.Char.AlphaNumeric, 1, 63].Array[0, 3].ForAll(labels =>
        {
            var packet = Latin1.Bytes(Query(28, labels));
            Assert.That(
                Enumerable.Range(0, packet.Length).Select(length => DnsQuery.Parse(packet.AsSpan(0, length))),
                Is.All.Null);
            Assert.That(DnsQuery.Parse(packet).Name, Is.EqualTo(string.Join('.', labels)));
        });

    [Test]
    public void Damaged_queries_never_throw() =>
        ParserLaws.Damaged(Query(1, "far", "test"))
            .ForAll(packet => Assert.That(() => DnsQuery.Parse(packet)?.Answer(0, [1]), Throws.Nothing), samples: 500);

    [Test]
    public void A_name_over_255_bytes_does_not_parse() =>
        Assert.That(DnsQuery.Parse(Latin1.Bytes(Query(1, [.. Enumerable.Repeat(new string('x', 63), 4)]))), Is.Null);

    [TestCase("", 1, "00047f000001")]
    [TestCase("<dns>\nAAAA: [::2]\nDelay-AAAA: 1\n</dns>", 28, "001000000000000000000000000000000002")]
    [TestCase("<dns>\nHTTPS: 1 . alpn=h2 no-default-alpn\n</dns>", 65, "000e0001000001000302683200020000")]
    [TestCase("<dns>\nHTTPS: 0 a.b.\n</dns>", 65, "000700000161016200")]
    [TestCase("<dns>\nA: none\n</dns>", 1, "")]
    [TestCase("<dns>\nA: 127.0.0.1\n</dns>", 28, "")]
    public async Task The_answer_holds_the_record_of_the_type_asked_for(string reply, int type, string record)
    {
        await using var rig = await MockRig.StartAsync("dns", reply);
        using var client = new DatagramClient(rig.Endpoint("DNSPORT"));
        var query = Query(type, "far");
        var answer = Latin1.Bytes(await client.AskAsync(query));
        Assert.That(Convert.ToHexStringLower(answer[..8]), Is.EqualTo($"494481800001000{Math.Sign(record.Length)}"));
        Assert.That(Convert.ToHexStringLower([.. answer.Skip(query.Length + 10)]), Is.EqualTo(record));
    }

    [TestCase("")]
    [TestCase("one .")]
    [TestCase("1 a..b")]
    [TestCase("1 . port=443")]
    public void An_unusable_https_record_is_refused(string text) => Assert.That(HttpsRecord.Encode(text), Is.Null);

    [Test]
    public async Task Queries_whose_answers_nobody_awaits_are_recorded_in_order()
    {
        await using var rig = await MockRig.StartAsync("dns", "<dns>\nDelay-A: 100000\n</dns>");
        using var client = new DatagramClient(rig.Endpoint("DNSPORT"));
        Array.ForEach([Query(1, "far"), "", "noise", Query(28, "far")], client.Send);
        Assert.That(await rig.RecordedAsync(Transcript.Dns), Is.EqualTo("QNAME far QTYPE A\nQNAME far QTYPE AAAA\n"));
    }

    [Test]
    public void A_posted_query_parses_only_when_whole()
    {
        var request = Latin1.Bytes(Post("POST /", Query(1, "far")));
        var early = Enumerable.Range(0, request.Length)
            .Where(end => !DohRequest.Parse(request.AsSpan(0, end)).IsIncomplete);
        Assert.That(early, Is.Empty);
        Assert.That(DohRequest.Parse(request).Length, Is.EqualTo(request.Length));
        ParserLaws.Damaged(Latin1.Text(request))
            .ForAll(bytes => Assert.That(DohRequest.Parse(bytes).Length, Is.InRange(0, bytes.Length)), samples: 500);
    }

    [Test]
    public async Task Queries_over_http_are_answered_and_recorded()
    {
        await using var rig = await MockRig.StartAsync("dns", "<dns>\nA: 127.0.0.9\n</dns>");
        var replies = await rig.TalkAsync(
            "DNSPORT", Post("POST /", Query(1, "far")) + Post("POST /", Query(28, "far")));
        Assert.That(replies.Split("HTTP/1.1 200 OK\r\n") is ["", [.., '\u007f', '\0', '\0', '\t'], _], replies);
        Assert.That(await rig.RecordedAsync(Transcript.Dns), Is.EqualTo("QNAME far QTYPE A\nQNAME far QTYPE AAAA\n"));
    }

    [TestCase("PUT /", 405)]
    [TestCase("POST /other", 404)]
    [TestCase("POST /", 400)]
    public async Task What_is_no_posted_query_is_refused(string start, int status)
    {
        await using var rig = await MockRig.StartAsync("dns", "");
        Assert.That(await rig.TalkAsync("DNSPORT", Post(start, "noise")), Does.StartWith($"HTTP/1.1 {status} "));
    }

    private static string Post(string start, string body) =>
        $"{start} HTTP/1.1\r\ncontent-type: application/dns-message\r\nContent-Length: {body.Length}\r\n\r\n{body}";

    private static string Query(int type, params string[] labels) =>
        $"{Header}{string.Concat(labels.Select(label => (char)label.Length + label))}\0\0{(char)type}\0\u0001";
}
