using RunTests.Engine.Results;

namespace RunTests.Runner.Reporting.Plain;

/// <summary>The console lines that end a run.</summary>
internal sealed class SummaryLines(RunStarted? started, RunFinished run, ConsoleStyle style)
{
    private const int TestsListedPerReason = 9;

    private readonly int _counted = run.Counted.Count();

    private IEnumerable<TestResult> ListedSkips =>
        With(Outcome.Skipped).Where(result => started?.Lists(result) != false);

    public IEnumerable<string> All() =>
    [
        .. EarlyEnd(),
        .. style.Statistics ? TimeStatistics.Lines(run.Results, style.FullStatistics) : [],
        .. Considered(),
        .. style.Short ? [] : Skips(),
        .. Folded(
            "Failed Retried Test details", Listing(With(Outcome.Retried), "FAIL-RETRIED", "RETRIED: failed tests")),
        .. Listing(With(Outcome.Flaky), "PASSED-FLAKY", "FLAKY: tests that passed when retried"),
        .. Folded("Passed Ignored Test details",
            Listing(With(Outcome.Passed).Where(result => result.Ignored), "PASSED-IGNORED", "IGNORED: passed tests")),
        .. Listing(With(Outcome.Ignored), "FAIL-IGNORED", "IGNORED: failed tests"),
        .. Listing(run.Results.Where(result => result.Update.Length > 0), "UPDATED", "UPDATED: rewritten tests"),
        .. Totals(),
        .. Failures(),
        .. MinimumMet(),
        .. new OverviewLines(started, run).All(),
        .. run.Notes,
        .. run.ProblemLines().Select(problem => $"TESTFAIL: {problem}"),
    ];

    private IEnumerable<TestResult> With(Outcome outcome) => run.Results.Where(result => result.ToOutcome() == outcome);

    /// <summary>A line for each test, with its name and keywords, then one line with all their numbers.</summary>
    private static string[] Listing(IEnumerable<TestResult> results, string label, string heading)
    {
        var tests = results.Select(result => result.Test).DistinctBy(test => test.Id).OrderBy(test => test.Id).ToList();
        return tests.Count == 0 ? [] :
        [
            .. tests.Select(test => $"{label} {test.Id}: '{test.Name}' {string.Join(", ", test.Keywords)}".TrimEnd()),
            $"{heading}: {string.Join(' ', tests.Select(test => test.Id))}",
        ];
    }

    private static string[] Folded(string title, string[] lines) =>
        lines.Length == 0 ? [] : [$"::group::{title}", .. lines, "::endgroup::"];

    private static string SkipLine(IGrouping<string, TestId> reason)
    {
        var ids = reason.Distinct().Order().ToList();
        var more = ids.Count > TestsListedPerReason ? $" and {ids.Count - TestsListedPerReason} more" : "";
        var times = reason.Count() == 1 ? "1 time" : $"{reason.Count()} times";
        return $"TESTINFO: \"{reason.Key}\" {times} ({string.Join(", ", ids.Take(TestsListedPerReason))}{more})";
    }

    private string[] EarlyEnd() => run.End == RunEnd.Interrupted ? ["Aborting tests"] : [];

    private string[] Considered() => _counted + With(Outcome.Skipped).Count() is > 0 and var all
        ? [$"TESTDONE: {all} tests were considered during {run.Elapsed.TotalSeconds:F0} seconds."]
        : [];

    private string[] Skips() => !ListedSkips.Any() ? [] :
    [
        $"TESTINFO: {ListedSkips.Count()} tests were skipped due to these restraints:",
        .. ListedSkips.GroupBy(result => result.SkipReason, result => result.Test.Id)
            .OrderByDescending(reason => reason.Count())
            .ThenBy(reason => reason.Key, StringComparer.OrdinalIgnoreCase).Select(SkipLine),
    ];

    private string[] Totals()
    {
        if (_counted == 0)
        {
            return run.MayBeEmpty ? ["TESTDONE: There were no tests to run"] : [""];
        }

        var passed = run.Counted.Count(result => result.Verdict == Verdict.Passed);
        return [$"TESTDONE: {passed} tests out of {_counted} reported OK: {100L * passed / _counted}%"];
    }

    private string[] Failures() =>
        Listing(With(Outcome.Failed), "FAIL", "TESTFAIL: These test cases failed") is [.. var tests, var numbers]
        ? ["", .. tests, "", numbers, ""]
        : [];

    private string[] MinimumMet() =>
        run.Minimum > 0 && _counted >= run.Minimum ? [$"TESTDONE: minimum number of tests was met: {run.Minimum}"] : [];
}
