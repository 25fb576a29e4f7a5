using RunTests.Engine.Results;
using RunTests.Format;
using RunTests.Runner.Reporting;
using RunTests.Servers.Hosting;

namespace RunTests.Tests.Runner.Reporting;

/// <summary>Results and events for the tests of reporters.</summary>
internal static class SampleRun
{
    /// <summary>Bytes that would clear a terminal, break XML and run in a browser.</summary>
    public const string Hostile = "\e[2J\0\u009b\u00ff]]></pre><script>x</script>";

    public static TestResult Passed(int number) => new(Info(number), Verdict.Passed)
    {
        Flags = "--pd---e---",
        Slot = 1,
        Timings = new Timings(TimeSpan.FromSeconds(number), default, default, TimeSpan.FromMilliseconds(250), default, default),
    };

    public static TestResult Failed(int number, string subject = "protocol", string detail = "-old\n+new\n", FailureKind kind = FailureKind.Expectation) =>
        Passed(number) with
        {
            Verdict = Verdict.Failed,
            Flags = "",
            Failure = new Failure(kind, subject, detail) { Location = new Diagnostic(Severity.Error, $"data/test{number}", 9, "it does not hold", "") },
            Wire = [new WireEvent("http", WireDirection.Received, "GET /\r\n", 7), new WireEvent("http", WireDirection.Sent, "HTTP", 10)],
            RepeatCommand = $"runtests {number}",
        };

    public static TestResult Skipped(int number, string reason = "no IPv6") => TestResult.Skip(Info(number), reason);

    public static TestInfo Info(int number) => new(new TestId(number), $"name {number}", ["HTTP", "HTTP GET"], $"data/test{number}");

    /// <summary>The events of a complete run with these results, in which each test ends a second after the last.</summary>
    public static List<RunEvent> Events(params TestResult[] results) =>
    [
        new RunStarted(new DateTimeOffset(2026, 1, 2, 3, 4, 5, TimeSpan.Zero), ["curl 8.0.0"], results.Length, 2),
        .. results.Select((result, index) => new TestFinished(result, index + 1, TimeSpan.FromSeconds(index + 1))),
        new RunFinished(results, TimeSpan.FromSeconds(results.Length), RunEnd.Completed, 0),
    ];

    public static void Play(this IReporter reporter, IEnumerable<RunEvent> events)
    {
        foreach (var runEvent in events)
        {
            reporter.Handle(runEvent);
        }
    }
}
