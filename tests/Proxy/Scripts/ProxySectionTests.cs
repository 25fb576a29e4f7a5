using RunTests.Format;
using RunTests.Proxy.Joining;
using RunTests.Tests.Support;
using static RunTests.Tests.Support.TestText;

namespace RunTests.Tests.Proxy.Scripts;

internal sealed class ProxySectionTests
{
    [TestCase("respose status 200", "did you mean \"response\"?")]
    [TestCase("response staus 200", "did you mean \"status\"?")]
    [TestCase("response status", "the status is missing")]
    [TestCase("response status 20", "is not a status")]
    [TestCase("request status 200", "is not a part of a request")]
    [TestCase("response header Via", "a comparison is missing")]
    [TestCase("response header Via: absent", "leave out the colon")]
    [TestCase("response header Via abesnt", "did you mean \"absent\"?")]
    [TestCase("response header Via absent please", "is left over")]
    [TestCase("response body absent", "is not a comparison")]
    [TestCase("response body =", "the data is missing")]
    [TestCase("response body ~ (", "does not compile")]
    [TestCase(@"response body = \q", "unknown escape")]
    [TestCase("response body = pattern(1G)", "is not a size")]
    [TestCase("response 0 complete", "from 1")]
    [TestCase("backend 4 requests 0", "from 1 to 3")]
    [TestCase("backend requests 3-1", "is not a count")]
    [TestCase("connection close", "did you mean \"closed\"?")]
    [TestCase("either\nresponse none\nor\nend", "would always hold")]
    [TestCase("either\nresponse none\nend", "has no \"or\"")]
    [TestCase("either\nresponse none\nor\nrefused 400", "never closed")]
    [TestCase("either\neither\nor\nrefused 400\nend", "may stand in an alternative")]
    [TestCase("or", "has no \"either\"")]
    [TestCase("# only a comment", "checks nothing")]
    public void A_slip_in_a_check_is_an_error(string lines, string says) =>
        Assert.That(ErrorOf(Test(verify: Section("expect", lines))), Does.Contain(says));

    [TestCase("raw", "raed", "did you mean \"read\"?")]
    [TestCase("raw", "mirror", "is not a step")]
    [TestCase("raw", "request GET /a b", "is left over")]
    [TestCase("raw", "repeat 2\nget /", "never closed")]
    [TestCase("raw", "end", "has no \"repeat\"")]
    [TestCase("raw", "repeat 1000\nrepeat 1000\nread\nend\nend", "over the limit")]
    [TestCase("raw", "stop backend 9", "from 1 to 3")]
    [TestCase("needs", "balancng", "did you mean \"balancing\"?")]
    public void A_slip_in_the_client_is_an_error(string section, string lines, string says) =>
        Assert.That(ErrorOf(Test(Section(section, lines))), Does.Contain(says));

    [TestCase("probe", "is not a step")]
    [TestCase("on second\nclose", "is not a condition")]
    [TestCase("on /a\non /b\nclose", "has no steps")]
    [TestCase("> HTTP/1.1 200 OK\nearly", "must be the first")]
    public void A_slip_in_a_backend_is_an_error(string lines, string says) =>
        Assert.That(ErrorOf(Test(reply: Section("backend", lines))), Does.Contain(says));

    [Test]
    public void An_error_names_its_line()
    {
        var text = Test(verify: Section("expect", "response status 200", "response bdy = x"));
        Assert.That(ErrorOf(text), Does.StartWith($"test7:{LineOf(text, "response bdy")}:"));
    }

    [TestCase("> a\\x20\n>", "a \r\n\r\n")]
    [TestCase(@"send \0\t\\\xFF", "\0\t\\\xff")]
    [TestCase("body hi", "Content-Length: 2\r\n\r\nhi")]
    [TestCase("chunked 2 abc", "Transfer-Encoding: chunked\r\n\r\n2\r\nab\r\n1\r\nc\r\n0\r\n\r\n")]
    [TestCase("repeat 2\nsend a\nrepeat 2\nsend b\nend\nend", "abbabb")]
    public void Steps_send_exact_bytes(string lines, string bytes) =>
        Assert.That(Latin1.Text(Sent(lines)), Is.EqualTo(bytes));

    [Test]
    public void A_pattern_has_every_byte_and_no_block_twice()
    {
        var bytes = Sent("send pattern(65539)");
        Assert.That(bytes, Has.Length.EqualTo(65539));
        Assert.That(bytes.Distinct().Count(), Is.EqualTo(256));
        Assert.That(bytes.Chunk(8).Select(Convert.ToHexString).Distinct().Count(), Is.EqualTo(8193));
    }

    [Test]
    public void Damage_to_a_script_or_a_check_never_throws() =>
        ParserLaws.Damaged(
                "on /a\nchunked 1K \\x41\nrepeat 2\nread 5\nend\neither\nrequest 2 /a header A ~ ^a$\nor\nbackend 1 "
                + "requests 1-2\nend\n")
            .ForAll(input =>
        {
            var text = Latin1.Text(input).Replace("%", "");
            Assert.That(
                Parse(Test(
                    Section("raw", text), Section("expect", text[(text.Length / 2)..]),
                    Section("backend", text))).Diagnostics,
                Is.Not.Empty);
        });

    private static byte[] Sent(string lines) =>
    [
        .. ProxyTables.Vocabulary.Language.ReadClient(Parse(Test(Section("raw", lines))).Find("client", "raw"))
        .SelectMany(step => step.Data.Bytes),
    ];

    private static string ErrorOf(string text) =>
        string.Join('\n', Parse(text).Diagnostics.Single(found => found.Severity == Severity.Error).Render());
}
