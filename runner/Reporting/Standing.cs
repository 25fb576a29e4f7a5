using RunTests.Engine.Results;

namespace RunTests.Runner.Reporting;

/// <summary>The worst that a test found, also if it passed. Worst first.</summary>
internal enum Standing
{
    Failure,
    Warning,
    Deviation,
    Clean,
    Skipped,
}

internal static class Standings
{
    /// <summary>In this run, where <c>--strict</c> or a baseline may have made a warning a failure.</summary>
    public static Standing ToStanding(this TestResult result) =>
        result.Verdict == Verdict.Failed ? Standing.Failure : result.OwnStanding();

    /// <summary>Whatever <c>--strict</c> or a baseline made of it.</summary>
    public static Standing OwnStanding(this TestResult result) => (result.Verdict, Misses.Of(result)) switch
    {
        (Verdict.Skipped, _) => Standing.Skipped,
        (_, [_, ..] misses) => misses.Min(miss => miss.Weight) switch
        {
            Weight.Failure => Standing.Failure,
            Weight.Warning => Standing.Warning,
            _ => Standing.Deviation,
        },
        _ when result.Diagnostics.Count > 0 => Standing.Warning,
        _ when result.Warnings.Count == 0 => Standing.Clean,

        // The first JSON reports have no findings, only these words.
        _ => result.Warnings.All(line => line.StartsWith("known deviation of "))
            ? Standing.Deviation
            : Standing.Warning,
    };

    /// <summary>It has misses, and a baseline holds them all.</summary>
    public static bool IsRecorded(this TestResult result) =>
        result is { Verdict: Verdict.Passed, Findings.Count: > 0 }
        && result.Findings.All(miss => miss.Mark == BaselineMark.Recorded);

    public static bool IsWorse(this TestResult result) => result.Findings.Any(miss => miss.Mark == BaselineMark.Worse);

    public static string Word(this Standing standing) => standing switch
    {
        Standing.Deviation => "known deviation",
        Standing.Clean => "passed",
        _ => standing.ToString().ToLowerInvariant(),
    };
}
