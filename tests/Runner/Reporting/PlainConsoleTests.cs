using RunTests.Engine.Results;
using RunTests.Format;
using RunTests.Runner.Reporting;
using RunTests.Runner.Reporting.Plain;
using static RunTests.Tests.Runner.Reporting.SampleRun;

namespace RunTests.Tests.Runner.Reporting;

internal sealed class PlainConsoleTests
{
    [Test]
    public void PrintsTheLongForm() => Assert.That(
        Print(new(), Passed(1), Skipped(2), Failed(3), Failed(4, "exit", "curl returned 7, when expecting 0\n")).Replace("* \n", "*\n"),
        Is.EqualTo("""
            ********* System characteristics ********
            * curl 8.0.0
            *****************************************
            test 0001...[name 1]
            --pd---e--- OK (1   out of 4  , remaining: 00:03, took 0.250s, duration: 00:01)
            test 0002 SKIPPED: no IPv6
            test 0003...[name 3]

             3: protocol FAILED:
            -old
            +new
            data/test3:9: error: it does not hold
             repeat with: runtests 3
            test 0004...[name 4]

            curl returned 7, when expecting 0
             4: exit FAILED
            data/test4:9: error: it does not hold
             repeat with: runtests 4
            TESTDONE: 4 tests were considered during 4 seconds.
            TESTINFO: 1 tests were skipped due to these restraints:
            TESTINFO: "no IPv6" 1 time (2)
            TESTDONE: 1 tests out of 3 reported OK: 33%

            FAIL 3: 'name 3' HTTP, HTTP GET
            FAIL 4: 'name 4' HTTP, HTTP GET

            TESTFAIL: These test cases failed: 3 4


            """));

    [Test]
    public void PrintsTheShortForm() => Assert.That(
        Print(new(Short: true), Passed(1), Skipped(2), Failed(3)),
        Does.Contain("test 0001...OK (1   out of 3  , ").And.Contain("\ntest 0003...FAILED\n").And.Not.Contain("IPv6").And.Not.Contain("-old"));

    [Test]
    public void PrintsTheAutomakeForm() => Assert.That(
        Print(new(Short: true, Automake: true), Passed(1), Failed(3)), Does.Contain("\nPASS: 1 - name 1\nFAIL: 3 - name 3 - protocol\n"));

    [Test]
    public void ShowsThreeSkipsForEachReason() => Assert.That(
        Print(new(), [.. Enumerable.Range(1, 11).Select(number => Skipped(number))]),
        Does.Contain("0003 SKIPPED").And.Not.Contain("0004 SKIPPED").And.Contain("11 times (1, 2, 3, 4, 5, 6, 7, 8, 9 and 2 more)")
            .And.Contain("TESTFAIL: No tests were performed"));

    [Test]
    public void RetriedAndIgnoredFailuresAreNotInTestFail() => Assert.That(
        Print(new(), Failed(1) with { WillRetry = true }, Passed(1) with { Attempt = 2 }, Failed(2) with { Ignored = true }),
        Does.Contain("RETRIED: failed tests: 1\n").And.Contain("FLAKY: tests that passed when retried: 1\n")
            .And.Contain("IGNORED: failed tests: 2\nTESTDONE: 1 tests out of 2 reported OK: 50%").And.Not.Contain("TESTFAIL"));

    [Test]
    public void ATimeoutShowsTheExchange() => Assert.That(
        Print(new(), Failed(1, "timeout", "", FailureKind.TimedOut)),
        Does.Contain("== The exchange so far\n http < GET /[CR][LF]\n http > HTTP\n http > [...6 more bytes...]\n"));

    [Test]
    public void ABadFileIsExplainedEvenInTheShortForm()
    {
        var error = new Diagnostic(Severity.Error, "test1", 4, "unknown section", "did you mean <stdout>?", "<stdot>");
        Assert.That(Print(new(Short: true), TestResult.Fail(Info(1), Failure.Of(error))), Does.Contain(" 4 | <stdot>\n").And.Contain("did you mean"));
    }

    [Test]
    public void WarningsFollowTheVerdict() => Assert.That(
        Print(new(), Passed(1) with { Warnings = ["slow"], Notes = [" 3 functions to make fail"], Tortured = true }),
        Does.Contain("[name 1]\n 3 functions to make fail\ntorture OK\nWarning: test1: slow\n"));

    [Test]
    public void StatisticsListTheSlowestTests() => Assert.That(
        Print(new(Statistics: true), Passed(1), Passed(2)),
        Does.Contain("Spent 0000.500 seconds actually running test tools.").And.Contain("(top 50)...\n\n-time-  test\n------  ----\n00.250  0001\n"));

    [Test]
    public void ALongLogIsElided() => Assert.That(
        Print(new(), Failed(1) with { LogDirectory = "log", Logs = [("trace1", string.Concat(Enumerable.Repeat("x\r\n", 1500)))] }),
        Does.Contain("log/ directory after test 1\n=== Start of file trace1\n x\n").And.Contain("too long: 100 lines omitted"));

    [Test]
    public void ControlBytesNeverReachTheTerminal()
    {
        var result = Failed(1, detail: Hostile) with { Test = Info(1) with { Name = Hostile }, Warnings = [Hostile], Logs = [("a", Hostile)] };
        Assert.That(Print(new(), result).Where(char.IsControl), Is.All.EqualTo('\n'));
    }

    [Test]
    public void ANameInUtf8ReadsAsWritten() => Assert.That(
        Print(new(), Passed(1) with { Test = Info(1) with { Name = Latin1.FromSystem("caf\u00e9 \u202e") } }), Does.Contain("[caf\u00e9 [U+202E]]"));

    private static string Print(ConsoleStyle style, params TestResult[] results)
    {
        var output = new StringWriter();
        new PlainConsole(output, style).Play(Events(results));
        return output.ToString();
    }
}
