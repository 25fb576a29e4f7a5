using CsCheck;
using RunTests.Format;
using RunTests.Format.Dialects;
using RunTests.Tests.Support;
using static RunTests.Tests.Support.TestText;

namespace RunTests.Tests.Format;

internal sealed class LineEndsTests
{
    [TestCase("yes", "8.16", "HTTP/1.1 200 OK\r\nA: b\r\n\r\nbody\n\n")]
    [TestCase("yes", "8.17", "HTTP/1.1 200 OK\r\nA: b\r\n\r\nbody\r\n\r\n")]
    [TestCase("headers", "8.17", "HTTP/1.1 200 OK\r\nA: b\r\n\r\nbody\n\n")]
    [TestCase("", "8.17", "HTTP/1.1 200 OK\nA: b\n\nbody\n\n")]
    public void AReplyGetsTheLineEndsOfItsDialect(string crlf, string release, string sent) => Assert.That(
        Parse(
                Test(reply: Section($"data crlf=\"{crlf}\"", "HTTP/1.1 200 OK", "A: b", "", "body", "")),
                new Dialect(new Version(release)))
            .Reply("data"),
        Is.EqualTo(sent));

    [Test]
    public void TheLineEndsOfOneReplyDoNotReachTheNext() =>
        Assert.That(
            Parse(Test(reply: Section("data crlf=\"yes\"", "a") + Section("data1", "A: b"))).Reply("data1"),
            Is.EqualTo("A: b\n"));

    [Test]
    public void AnErrorMessageIsNoHeader() =>
        Assert.That(
            LineEnds.Convert("curl: (7) no\n\n", CrlfMode.Headers, Dialect.Latest), Is.EqualTo("curl: (7) no\n\n"));

    [TestCase(CrlfMode.All)]
    [TestCase(CrlfMode.Headers)]
    public void ConvertingTouchesOnlyCarriageReturnsAndOnlyOnce(CrlfMode mode) =>
        Gen.OneOfConst("A: b", "\n", "\r\n", "\r", "text", "GET / HTTP/1.1").Array[0, 10]
            .Select(string.Concat).ForAll(text =>
        {
            var converted = LineEnds.Convert(text, mode, Dialect.Latest);
            Assert.That(converted.Replace("\r", ""), Is.EqualTo(text.Replace("\r", "")));
            Assert.That(LineEnds.Convert(converted, mode, Dialect.Latest), Is.EqualTo(converted));
        });
}
