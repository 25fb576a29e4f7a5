namespace RunTests.Runner.Reporting;

/// <summary>The times that the console shows.</summary>
internal static class TimeText
{
    public static string Clock(TimeSpan time) => $"{(int)time.TotalMinutes:D2}:{time.Seconds:D2}";

    /// <summary>How long the rest will take at the pace so far.</summary>
    public static TimeSpan Remaining(TimeSpan elapsed, int done, int total) =>
        elapsed * Math.Max(0, total - done) / Math.Max(1, done);
}
