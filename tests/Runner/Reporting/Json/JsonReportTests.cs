using CsCheck;
using RunTests.Engine.Results;
using RunTests.Format;
using RunTests.Runner.Reporting.Json;
using RunTests.Servers.Hosting;
using RunTests.Tests.Support;
using static RunTests.Tests.Runner.Reporting.SampleRun;

namespace RunTests.Tests.Runner.Reporting.Json;

internal sealed class JsonReportTests
{
    /// <summary>A report in format 1. Later versions must still read it, or take a new number.</summary>
    private const string Sample = """
        {"event":"run-started","format":1,"time":"2026-01-02T03:04:05+00:00","banner":["curl 8.0.0"],"total":1,"slots":2,"subset":{"index":0,"count":1,"split":"abc"}}
        {"event":"test-finished","id":"3","number":3,"variant":"","name":"name 3","keywords":["HTTP","HTTP GET"],"path":"data/test3","verdict":"failed","outcome":"failed","attempt":1,"ignored":false,"tortured":false,"slot":1,"times":{"start":3,"total":0.25,"servers":0,"preparation":0,"command":0.25,"drain":0,"verification":0,"cpu":0},"failure":{"kind":"expectation","subject":"protocol","detail":"-old\n+new\n","location":{"severity":"error","path":"data/test3","line":9,"message":"it does not hold","hint":"","source":""}},"repeat":"runtests 3","exchange":[{"actor":"http","direction":"received","text":"GET /\r\n","length":7},{"actor":"http","direction":"sent","text":"HTTP","length":10}]}
        {"event":"run-finished","succeeded":false,"end":"completed","elapsed":1,"results":1,"minimum":0,"mayBeEmpty":false,"errors":[]}

        """;

    private static readonly SubsetPart s_part = new(new Subset(0, 1), "abc");

    /// <summary>The sample with the fields that the format has gained since.</summary>
    private static string Today => Sample.Replace("\"abc\"}", "\"abc\"},\"tested\":[]").Replace(
        "\"errors\":[]",
        "\"errors\":[],\"counts\":{\"failures\":1,\"warnings\":0,\"deviations\":0,\"clean\":0},\"notes\":[]");

    [Test]
    public void AProxyTestComesBackWithItsMisses()
    {
        var result = Proxied(1, Miss("a") with { Mark = BaselineMark.Worse }, Miss("b", Weight.Deviation)) with
        {
            Mended = [Miss("c")],
        };
        var back = Read(Write(s_part, Events(result))).Results.Single();
        Assert.That(back.Findings.Concat(back.Mended), Is.EqualTo(result.Findings.Concat(result.Mended)));
        Assert.That((back.Rule, back.Reproducer), Is.EqualTo((result.Rule, result.Reproducer)));
    }

    [Test]
    public void WritesFormatOne() => Assert.That(Write(s_part, Events(Failed(3))), Is.EqualTo(Today));

    [Test]
    public void ReadsFormatOne() => Assert.That(Write(s_part, Events([.. Read(Sample).Results])), Is.EqualTo(Today));

    [Test]
    public void PassesOverEventsAndFieldsAddedLater() =>
        Assert.That(
            Read(Sample.Replace(
                "\n{\"event\":\"test-finished\",",
                "\n{\"event\":\"new\"}\n{\"new\":[1],\"event\":\"test-finished\",")).Results,
            Has.Count.EqualTo(1));

    [Test]
    public void TheExchangeKeepsEveryByte()
    {
        var bytes = Latin1.Text([.. Enumerable.Range(0, 256).Select(value => (byte)value)]);
        var report = Write(
            null,
            Events(Failed(1, detail: Hostile) with { Wire = [new WireEvent("http", WireDirection.Sent, bytes, 256)] }));
        Assert.That(Latin1.ToSystem(report).Where(char.IsControl), Is.All.EqualTo('\n'));
        Assert.That(Read(report).Results[0].Wire[0].Text, Is.EqualTo(bytes));
    }

    [TestCase("\"format\":1", "\"format\":2", "this runner reads format 1")]
    [TestCase("\"verdict\":\"failed\"", "\"verdict\":\"passed\"", ":2: ")]
    [TestCase("\"name\":\"name 3\"", "\"name\":null", ":2: ")]
    [TestCase("run-started", "other", "not a report")]
    public void NamesWhatIsWrongWithAFile(string good, string bad, string message) =>
        Assert.That(
            () => Read(Sample.Replace(good, bad)),
            Throws.TypeOf<InvalidDataException>().With.Message.Contains(message));

    [Test]
    public void ADamagedReportOfAFailureNeverMergesToASuccess()
    {
        using var folder = new TempFolder();
        Gen.Select(
                Gen.Int[0, Sample.Length - 9], Gen.Int[0, 8],
                Gen.OneOfConst("", "null", "\"", "-1", "1e99", "\n", "[", "\u00ff"))
            .Sample(
            (at, length, noise) =>
                ReportMerger.Merge([folder.Write("r.json", Sample.Remove(at, length).Insert(at, noise))], 0)
                    is [.., RunFinished { Succeeded: false }],
            seed: "0N0XIzNsQ0O2", iter: 300, threads: 1);
    }

    public static string Write(SubsetPart part, IEnumerable<RunEvent> events)
    {
        using var stream = new MemoryStream();
        new JsonReport(stream).Play(
            events.Select(runEvent => runEvent is RunStarted started ? started with { Part = part } : runEvent));
        return Latin1.Text(stream.ToArray());
    }

    private static StoredRun Read(string report)
    {
        using var folder = new TempFolder();
        return JsonReportReader.Read(folder.Write("r.json", report));
    }
}
