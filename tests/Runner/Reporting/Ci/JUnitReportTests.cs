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
        var suite = Write(Events(Passed(1), Failed(2), Failed(3, kind: FailureKind.CouldNotRun), Skipped(4), Failed(5) with { Ignored = true }));
        Assert.That(suite.Elements().Select(test => test.Elements().FirstOrDefault()?.Name.LocalName), Is.EqualTo([null, "failure", "error", "skipped", "skipped"]));
        Assert.That(string.Join(' ', suite.Attributes().Skip(1).SkipLast(1)), Is.EqualTo("tests=\"5\" failures=\"1\" errors=\"1\" time=\"5.000\" skipped=\"2\""));
    }

    [Test]
    public void AFailureHoldsItsPlaceDiffAndCommand() =>
        Assert.That(Write(Events(Failed(2))).Descendants("failure").Single().Value, Is.EqualTo("data/test2:9: error: it does not hold\n-old\n+new\nrepeat with: runtests 2"));

    [Test]
    public void AFlakyTestIsOnePassingCase() => Assert.That(
        Write(Events(Failed(1) with { WillRetry = true }, Passed(1) with { Attempt = 2 })).Elements().Single().Elements().Single().Name.LocalName,
        Is.EqualTo("flakyFailure"));

    [Test]
    public void AnInterruptedRunIsAnError()
    {
        var events = Events(Passed(1));
        events[^1] = (RunFinished)events[^1] with { End = RunEnd.Interrupted };
        Assert.That((string)Write(events).Descendants("error").Single().Attribute("message"), Does.Contain("interrupted"));
    }

    [Test]
    public void AnyBytesStayText() =>
        Assert.That(Write(Events(Failed(1, Hostile, Hostile) with { Test = Info(1) with { Name = Hostile } })).Value, Does.Contain("%1b[2J%00%9b\u00ff]]>"));

    private static XElement Write(IEnumerable<RunEvent> events)
    {
        using var stream = new MemoryStream();
        new JUnitReport(stream).Play(events);
        stream.Position = 0;
        return XElement.Load(stream).Element("testsuite");
    }
}
