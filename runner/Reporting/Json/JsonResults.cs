using RunTests.Engine.Results;
using RunTests.Format;

namespace RunTests.Runner.Reporting.Json;

/// <summary>Turns a result into its line of a JSON report, and back.</summary>
internal static class JsonResults
{
    public static TestFinishedLine ToLine(TestResult result)
    {
        var (test, time) = (result.Test, result.Timings);
        var times = new TimesField(
            Seconds(time.Start), Seconds(time.Total), Seconds(time.Servers), Seconds(time.Preparation),
            Seconds(time.Command), Seconds(time.Drain), Seconds(time.Verification), Seconds(result.CommandCpuTime));
        return new TestFinishedLine(
            test.Id.ToString(), test.Id.Number, test.Id.Variant, SafeText.Of(test.Name),
            [.. test.Keywords.Select(SafeText.Of)], test.Path,
            result.Verdict, result.ToOutcome(), result.Attempt, result.Ignored, result.Tortured, result.Slot, times)
        {
            Flags = OrNull(result.Flags),
            SkipReason = OrNull(SafeText.Of(result.SkipReason)),
            Failure = result.Failure is { } failure ? ToField(failure) : null,
            Repeat = OrNull(result.RepeatCommand),
            LogDirectory = OrNull(result.LogDirectory),
            Update = OrNull(SafeText.Of(result.Update)),
            Diagnostics = OrNull(result.Diagnostics.Select(Safe)),
            Warnings = OrNull(result.Warnings.Select(SafeText.Of)),
            Notes = OrNull(result.Notes.Select(SafeText.Of)),
            Exchange = OrNull(result.Wire),
            Rule = result.Rule is { } rule
                ? new(SafeText.Of(rule.Topic), SafeText.Of(rule.Level), SafeText.Of(rule.Clause))
                : null,
            Misses = OrNull(result.Findings.Select(ToField)),
            Mended = OrNull(result.Mended.Select(ToField)),
            Reproducer = OrNull(SafeText.Of(result.Reproducer)),
            NewToBaseline = result.NewToBaseline ? true : null,
            Unchosen = result.Unchosen ? true : null,
        };
    }

    public static TestResult FromLine(TestFinishedLine line) =>
        new(new TestInfo(new TestId(line.Number, line.Variant), line.Name, Items(line.Keywords), line.Path),
            line.Verdict)
        {
            Failure = line.Failure is { } failure
                ? new Failure(failure.Kind, failure.Subject, failure.Detail) { Location = failure.Location }
                : null,
            SkipReason = line.SkipReason ?? "",
            Flags = line.Flags ?? "",
            Diagnostics = Items(line.Diagnostics),
            Warnings = Items(line.Warnings),
            Notes = Items(line.Notes),
            Rule = line.Rule is { } rule ? new Rule(rule.Topic, rule.Level, rule.Clause) : null,
            Findings = [.. Items(line.Misses).Select(FromField)],
            Mended = [.. Items(line.Mended).Select(FromField)],
            Reproducer = line.Reproducer ?? "",
            NewToBaseline = line.NewToBaseline ?? false,
            Unchosen = line.Unchosen ?? false,
            Tortured = line.Tortured,
            Wire = Items(line.Exchange),
            LogDirectory = line.LogDirectory ?? "",
            RepeatCommand = line.Repeat ?? "",
            Update = line.Update ?? "",
            Ignored = line.Ignored,
            WillRetry = line.Outcome == Outcome.Retried,
            Attempt = line.Attempt,
            Slot = line.Slot,
            Timings = new Timings(
                Time(line.Times.Start), Time(line.Times.Servers), Time(line.Times.Preparation),
                Time(line.Times.Command), Time(line.Times.Drain), Time(line.Times.Verification)),
            CommandCpuTime = Time(line.Times.Cpu),
        };

    public static double Seconds(TimeSpan time) => Math.Round(time.TotalSeconds, 4);

    /// <summary>Bounded, so that no sum of the times in a damaged report overflows.</summary>
    public static TimeSpan Time(double seconds) =>
        TimeSpan.FromMicroseconds(Math.Round(Math.Clamp(seconds, 0, 1e7) * 1e6));

    /// <summary>The serializer checks that fields are not null, but not the items of a list.</summary>
    public static T[] Items<T>(T[]? items) => [.. items?.Where(item => item is not null) ?? []];

    private static FailureField ToField(Failure failure) =>
        new(failure.Kind, SafeText.Of(failure.Subject), SafeText.Of(failure.Detail),
            failure.Location is { } location ? Safe(location) : null);

    private static MissField ToField(Finding miss) => new(
        miss.Weight, SafeText.Of(miss.Expected), SafeText.Of(miss.Seen), OrNull(miss.Harm),
        OrNull(SafeText.Of(miss.Reason)),
        miss.Mark == BaselineMark.None ? null : miss.Mark);

    private static Finding FromField(MissField miss) => new(miss.Weight, miss.Expected, miss.Seen)
    {
        Harm = miss.Harm ?? "",
        Reason = miss.Reason ?? "",
        Mark = miss.Baseline ?? BaselineMark.None,
    };

    private static Diagnostic Safe(Diagnostic diagnostic) => diagnostic with
    {
        Message = SafeText.Of(diagnostic.Message),
        Hint = SafeText.Of(diagnostic.Hint),
        Source = SafeText.Of(diagnostic.Source.Trim()),
    };

    private static string? OrNull(string text) => text.Length == 0 ? null : text;

    private static T[]? OrNull<T>(IEnumerable<T> items) => items.ToArray() is [_, ..] array ? array : null;
}
