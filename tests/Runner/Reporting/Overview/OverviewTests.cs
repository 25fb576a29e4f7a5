using RunTests.Engine.Results;
using RunTests.Runner.Reporting;
using RunTests.Runner.Reporting.Overview;
using RunTests.Runner.Reporting.Plain;
using static RunTests.Tests.Runner.Reporting.SampleRun;

namespace RunTests.Tests.Runner.Reporting.Overview;

internal sealed class OverviewTests
{
    [Test]
    public void TheConsoleEndsWithTopicsCausesAndCounts()
    {
        var text = Console(new(Short: true), Against(
            "nginx 1.2",
            Proxied(1, Miss("no Via", harm: "style")), Proxied(11, Miss("other Via", Weight.Warning, "style")),
            Proxied(2, Miss("two lengths", Weight.Warning, "desync")), Proxied(3), Proxied(14, Miss("x", Weight.Deviation))));
        Assert.That(text[text.IndexOf("== By topic")..], Is.EqualTo("""
            == By topic (tests without a miss / tests run; F failures, W warnings, D known deviations)
                topic     MUST
                methods   1/3 1F 1W
                status    0/2 1W 1D
                all       1/5 1F 2W 1D

            == Misses by cause, worst harm first

             1. WARNING [desync] RFC 9110 7.2: a rule
                tests:    2
                such as:  name 2
                expected: response status 200
                seen:     two lengths
                repeat:   runtests 2

             2. FAILURE [style] RFC 9110 7.1: a rule
                tests:    1 11
                such as:  name 1
                expected: response status 200
                seen:     no Via
                also:     11: other Via
                repeat:   runtests 1

            == Known deviations
                [content] by design (14)
                    repeat: runtests 14

            SUMMARY: 1 failure, 2 warnings, 1 known deviation in 5 tests, against nginx 1.2

            """));
    }

    [TestCase("request header Via is absent", 1)]
    [TestCase("the status is 502", 2)]
    public void OnlyATellingSymptomJoinsTestsOfDifferentClauses(string seen, int causes) =>
        Assert.That(Cause.Group([Proxied(1, Miss(seen)), Proxied(2, Miss(seen))]), Has.Count.EqualTo(causes));

    [Test]
    public void ARunWithoutProxyTestsGainsOnlyACountOfItsWarnings()
    {
        Assert.That(Console(new(), Events(Passed(1), Failed(2))), Does.Not.Contain("SUMMARY").And.Not.Contain("== "));
        Assert.That(
            Console(new(), Events(Passed(1) with { Warnings = ["odd"] })),
            Does.EndWith("OK: 100%\nSUMMARY: 0 failures, 1 warning, 0 known deviations in 1 test\n"));
    }

    [Test]
    public void OnlyARunOfAProxyLeavesOutTheTestsThatItDidNotAskFor()
    {
        TestResult[] results = [Proxied(1), Skipped(2, "disabled by keyword") with { Unchosen = true }, Skipped(3)];
        Assert.That(Console(new(), Against("x", results)), Does.Not.Contain("by keyword").And.Contain("1 tests were skipped"));
        Assert.That(Console(new(), Events(results)), Does.Contain("by keyword"));
    }

    [TestCase(1, true)]
    [TestCase(9, false)]
    public void ARunOfAFewTestsShowsHowToConfirmAMiss(int tests, bool shown) => Assert.That(
        Console(new(), Events([.. Enumerable.Range(1, tests).Select(test => Proxied(test, Miss("a", Weight.Warning)))])).Contains("| nc "),
        Is.EqualTo(shown));

    [Test]
    public void TextOfATestIsNoCommandToGitHub() => Assert.That(
        Console(new(GitHub: true, Statistics: true), Events(Failed(1, detail: "  ::stop-commands::x\na ##[error]b\n"))),
        Does.Contain("  %3a:stop-commands::x\na ##%5berror]b\n").And.Contain("\n::endgroup::\n"));

    private static string Console(ConsoleStyle style, List<RunEvent> events)
    {
        using var output = new StringWriter();
        new PlainConsole(output, style).Play(events);
        return output.ToString();
    }
}
