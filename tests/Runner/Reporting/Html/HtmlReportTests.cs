using System.Text;
using RunTests.Engine.Results;
using RunTests.Runner.Reporting.Html;
using RunTests.Servers.Hosting;
using static RunTests.Tests.Runner.Reporting.SampleRun;

namespace RunTests.Tests.Runner.Reporting.Html;

internal sealed class HtmlReportTests
{
    [Test]
    public void AFailureComesFirstWithItsDiffExchangeAndBar() => Assert.That(
        Write(Passed(0), Failed(1)),
        Does.Contain("The run failed").And.Contain("1 of 2 tests OK").And.Contain(
                "<del>-old</del>\n<ins>+new</ins>").And.Contain(
            "GET /[CR][LF]")
            .And.Contain("""<a class="failure" href="#t0" style="left:50.000%;width:12.500%" """));

    [Test]
    public void NeedsNoOtherFile() =>
        Assert.That(Write(Passed(1)), Does.Contain("The run passed").And.Not.Match(@"src=|<link|url\(|href=""[^#]"));

    [Test]
    public void BytesFromTestsStayText()
    {
        const string markup = Hostile + "\" onclick=\"x";
        var result = Failed(1, markup, markup) with
        {
            Test = new TestInfo(new TestId(1, markup), markup, [markup], markup),
            Wire = [new WireEvent(markup, WireDirection.Sent, markup, 1)],
            Warnings = [markup],
            RepeatCommand = markup,
            Reproducer = markup,
            Rule = new Rule(markup, markup, $"RFC 1234 {markup}"),
            Findings = [new Finding(Weight.Failure, markup, markup) { Harm = markup, Reason = markup }],
            Mended = [Miss(markup)],
        };
        Assert.That(
            Write(result, Skipped(2, markup)),
            Does.Not.Contain("<script>x").And.Not.Contain("onclick=\"").And.Not.Match(
                @"[\x00-\x09\x0b-\x1f\x7f-\x9f]"));
    }

    private static string Write(params TestResult[] results)
    {
        using var stream = new MemoryStream();
        new HtmlReport(stream).Play(Against(Hostile, results));
        return Encoding.UTF8.GetString(stream.ToArray());
    }
}
