using RunTests.Format;
using static RunTests.Tests.Support.TestText;

namespace RunTests.Tests.Proxy.Cases;

/// <summary>Whatever could make a check hold, or a reply go unused, by a slip of the pen.</summary>
internal sealed class SlipsTests
{
    private const string Raw = "request POST /orders\n> X-Secret: hunter2, second\nbody x\nread\nsignal done";

    [TestCase("request header X-Secert absent", Severity.Error, "did you mean X-Secret?")]
    [TestCase("request trailer X-Secert count 0", Severity.Error, "did you mean X-Secret?")]
    [TestCase("request header X-Something-Else !~ a", Severity.Warning, "nothing in this test sends X-Something-Else")]
    [TestCase("request header X-Secret lacks secnod", Severity.Warning, "did you mean second?")]
    [TestCase("response json headers.X-Secret absent", Severity.Error, "lower case")]
    [TestCase("response json header.x-secret absent", Severity.Error, "the echo never has")]
    [TestCase("response json headers.x-secert absent", Severity.Error, "did you mean X-Secret?")]
    [TestCase("backend /others requests 0", Severity.Error, "nothing in this test asks for /others")]
    [TestCase("backend /order requests 0", Severity.Warning, "nothing in this test asks for /order")]
    [TestCase("order done before dnoe", Severity.Error, "no script of this test signals")]
    public void A_slip_in_a_check_is_reported(string check, Severity severity, string says) =>
        AssertOne(Find(Raw, "", check), severity, says);

    [TestCase("on /order\nclose", "never given")]
    [TestCase("on PUT\nclose", "never given")]
    [TestCase("on X-Secert:\nclose", "did you mean X-Secret?")]
    [TestCase("await dnoe", "no script of this test signals")]
    public void A_slip_in_a_reply_is_a_warning(string backend, string says) =>
        AssertOne(Find(Raw, backend, "response status 200"), Severity.Warning, says);

    [Test]
    public void A_script_that_reads_nothing_is_a_warning() =>
        AssertOne(Find("request POST /a\nbody x", "", "backend requests 0"), Severity.Warning, "without reading");

    [TestCase("", "request header x-secret absent\nrequest header Via absent\nresponse json headers.x-secret absent")]
    [TestCase("await never", "backend /orders requests 0")]
    [TestCase("on /orders POST X-Secret: hunter\nclose", "signal done raised")]
    public void What_the_test_does_send_is_no_slip(string backend, string checks) =>
        Assert.That(Find(Raw, backend, checks), Is.Empty);

    private static void AssertOne(List<Diagnostic> found, Severity severity, string says)
    {
        Assert.That(found.Select(slip => slip.Severity), Is.EqualTo(new[] { severity }));
        Assert.That($"{found[0].Message} {found[0].Hint}", Does.Contain(says));
    }

    private static List<Diagnostic> Find(string raw, string backend, string checks)
    {
        var reply = backend.Length == 0 ? "" : Section("backend", backend);
        var test = Parse(Test(Section("server", "target") + Section("raw", raw), Section("expect", checks), reply));
        return [.. test.Diagnostics, .. Tables.Extensions.SelectMany(extension => extension.Lint(test))];
    }
}
