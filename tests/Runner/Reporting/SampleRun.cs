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

    public static Finding Miss(string seen, Weight weight = Weight.Failure, string harm = "content") =>
        new(weight, "response status 200", seen) { Harm = harm, Reason = weight == Weight.Deviation ? "by design" : "" };

    /// <summary>The result of a proxy test with these misses.</summary>
    public static TestResult Proxied(int number, params Finding[] misses)
    {
        var result = misses.Any(miss => miss.Weight == Weight.Failure)
            ? Failed(number, "expect", "client sent:\n    GET /ask[CR][LF]\nproxy logged:\n    a line\n")
            : Passed(number) with { Warnings = [.. misses.Select(miss => miss.Seen)] };
        result = result with { Rule = new Rule(number < 10 ? "methods" : "status", "MUST", $"RFC 9110 7.{number % 10}: a rule") };
        return misses.Length == 0 ? result : result with
        {
            Findings = misses,
            RepeatCommand = $"runtests {number}",
            Reproducer = $"printf 'GET /{number}' | nc localhost 80",
            Wire =
            [
                new WireEvent("client", WireDirection.Sent, "GET /ask\r\n", 10),
                new WireEvent("backend 1", WireDirection.Received, "GET /on\r\n", 9),
                new WireEvent("backend 1", WireDirection.Sent, "HTTP/1.1 200\r\n", 14),
                new WireEvent("client", WireDirection.Received, "HTTP/1.1 502\r\n", 14),
            ],
        };
    }

    /// <summary>As <see cref="Events"/>, for a run against a proxy.</summary>
    public static List<RunEvent> Against(string target, params TestResult[] results)
    {
        var events = Events(results);
        events[0] = (RunStarted)events[0] with { Subject = [("Suite", "bundled"), ("Target", target)] };
        return events;
    }

    /// <summary>The bytes that a report writes for these events, as text.</summary>
    public static string Written(Func<Stream, IReporter> create, IEnumerable<RunEvent> events)
    {
        using var stream = new MemoryStream();
        create(stream).Play(events);
        return System.Text.Encoding.UTF8.GetString(stream.ToArray());
    }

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
