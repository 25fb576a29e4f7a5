using RunTests.Engine.Results;
using RunTests.Engine.Selection;

namespace RunTests.Tests.Engine.Selection;

internal sealed class NameFilterTests
{
    private static readonly TestInfo[] s_tests =
    [
        new(new TestId(1), "Follow a redirect", ["HTTP", "HTTP GET"], ""),
        new(new TestId(2), "Follow a redirect over TLS", ["HTTPS"], ""),
        new(new TestId(3, "proto=h2,size=1"), "Notice an order", ["HTTP", "redirect"], ""),
        new(new TestId(4, "proto=h1,size=1M"), "Send size=1 in a form", ["FTP"], ""),
    ];

    [TestCase("redirect", "1 2 3")]
    [TestCase("REDIRECT and not https", "1 3")]
    [TestCase("ftp or tls and redirect", "2 4")]
    [TestCase("(ftp or tls)and redirect", "2")]
    [TestCase("not (http or ftp)", "")]
    [TestCase("not not ftp", "4")]
    [TestCase("notice and order", "3")]
    [TestCase("'http get'", "1")]
    [TestCase("name:redirect", "1 2")]
    [TestCase("keyword:http", "1 3")]
    [TestCase("keyword:\"HTTP GET\"", "1")]
    [TestCase("size=1", "3")]
    [TestCase("h1", "4")]
    public void Selects(string expression, string numbers) =>
        Assert.That(
            string.Join(' ', Array.FindAll(s_tests, NameFilter.Compile(expression)).Select(test => test.Id.Number)),
            Is.EqualTo(numbers));

    [TestCase("")]
    [TestCase("a and")]
    [TestCase("or a")]
    [TestCase("a b")]
    [TestCase("(a")]
    [TestCase("'a")]
    public void RefusesAMalformedExpression(string expression) =>
        Assert.That(
            () => NameFilter.Compile(expression), Throws.TypeOf<FormatException>().With.Message.Contains("column"));

    [Test]
    public void RefusesDeepNesting() =>
        Assert.That(
            () => NameFilter.Compile(new string('(', 100_000)),
            Throws.TypeOf<FormatException>().With.Message.Contains("limit"));
}
