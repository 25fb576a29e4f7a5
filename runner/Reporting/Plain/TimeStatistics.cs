using RunTests.Engine.Results;

namespace RunTests.Runner.Reporting.Plain;

/// <summary>Where the time went, for <c>-r</c> and <c>-rf</c>.</summary>
internal static class TimeStatistics
{
    private static readonly Phase[] s_phases =
    [
        new("starting and verifying test harness servers", "Test server starting and verification time", 25, time =>
            time.Servers),
        new("reading definitions and doing test preparations", "Test definition reading and preparation time",
                10, time =>
            time.Preparation),
        new("actually running test tools", "Test tool execution time", 25, time => time.Command),
        new("awaiting server logs lock removal", "Test server logs lock removal time", 15, time => time.Drain),
        new("verifying test results", "Test results verification time", 10, time => time.Verification),
        new("doing all of the above", "Total time", 50, time => time.Total),
    ];

    public static IEnumerable<string> Lines(IEnumerable<TestResult> results, bool full)
    {
        var ran = results.Where(result => result.Verdict != Verdict.Skipped).ToList();
        return
        [
            "::group::Run Time Stats", "", "Test suite total running time breakdown per task...", "",
            .. s_phases.Select(phase => $"Spent {ran.Sum(phase.Seconds):0000.000} seconds {phase.Activity}."),
            .. s_phases.SelectMany(phase => Table(phase, ran, full)),
            "", "::endgroup::",
        ];
    }

    private static string[] Table(Phase phase, List<TestResult> results, bool full) =>
    [
        "", $"{phase.Title} per test ({(full ? "full" : $"top {phase.Top}")})...", "", "-time-  test", "------  ----",
        .. results.OrderByDescending(phase.Seconds).Take(full ? results.Count : phase.Top)
            .Select(result => $"{phase.Seconds(result):00.000}  {result.Test.Id.Number:D4}"),
    ];

    private sealed record Phase(string Activity, string Title, int Top, Func<Timings, TimeSpan> Time)
    {
        public double Seconds(TestResult result) => Time(result.Timings).TotalSeconds;
    }
}
