using System.Xml.Linq;
using RunTests.Engine.Results;
using RunTests.Runner.Reporting.Ci;
using static RunTests.Tests.Runner.Reporting.SampleRun;

namespace RunTests.Tests.Runner.Reporting.Ci;

internal sealed class JUnitReportTests
{
    [Test]
    public void KeepsFailuresErrorsAndSkipsApart()
    {
        var suite = Write(Events(
            Passed(1), Failed(2), Failed(3, kind: FailureKind.CouldNotRun), Skipped(4),
            Failed(5) with { Ignored = true }));
        Assert.That(
            suite.Elements("testcase").Select(test => test.Elements().FirstOrDefault()?.Name.LocalName),
            Is.EqualTo([null, "failure", "error", "skipped", "skipped"]));
        Assert.That(
            string.Join(' ', suite.Attributes().Skip(1).SkipLast(1)),
            Is.EqualTo("tests=\"5\" failures=\"1\" errors=\"1\" time=\"5.000\" skipped=\"2\""));
    }

    [Test]
    public void AFailureHoldsItsPlaceDiffAndCommand() =>
        Assert.That(
            Write(Events(Failed(2))).Descendants("failure").Single().Value,
            Is.EqualTo("data/test2:9: error: it does not hold\n-old\n+new\nrepeat with: runtests 2"));

    [Test]
    public void AFlakyTestIsOnePassingCase() => Assert.That(
        Write(Events(Failed(1) with { WillRetry = true }, Passed(1) with { Attempt = 2 }))
            .Elements("testcase").Single().Elements().Single().Name.LocalName,
        Is.EqualTo("flakyFailure"));

    [Test]
    public void AnInterruptedRunIsAnError()
    {
        var events = Events(Passed(1));
        events[^1] = (RunFinished)events[^1] with { End = RunEnd.Interrupted };
        Assert.That(
            (string)Write(events).Descendants("error").Single().Attribute("message"), Does.Contain("interrupted"));
    }

    [Test]
    public void AnyBytesStayText() =>
        Assert.That(
            Write(Events(Failed(1, Hostile, Hostile) with { Test = Info(1) with { Name = Hostile } })).Value,
            Does.Contain("%1b[2J%00%9b\u00ff]]>"));

    [Test]
    public void AProxyTestHasItsTopicAsClassAndItsMissAsMessage()
    {
        var suite = Write(
            Against("nginx 1.2", Proxied(1, Miss("status is 502")), Proxied(11, Miss("no Via", Weight.Warning))));
        Assert.That(
            suite.Elements("testcase").Select(test => (string)test.Attribute("classname")),
            Is.EqualTo(["runtests.methods", "runtests.status"]));
        Assert.That(
            (string)suite.Descendants("failure").Single().Attribute("message"),
            Is.EqualTo("status is 502 (expected: response status 200)"));
        Assert.That(
            suite.Descendants("property")
                .Select(property => string.Join('=', property.Attributes().Select(part => part.Value))),
            Is.SupersetOf(["target=nginx 1.2", "warnings=1", "deviations=0"]));
    }

    [Test]
    public void EachRoundOfATestHasItsOwnName() =>
        Assert.That(
            Write(Events(Passed(1), Failed(1))).Elements("testcase").Select(test => (string)test.Attribute("name")),
            Is.Unique);

    private static XElement Write(IEnumerable<RunEvent> events)
    {
        using var stream = new MemoryStream();
        new JUnitReport(stream).Play(events);
        stream.Position = 0;
        return XElement.Load(stream).Element("testsuite");
    }
}
