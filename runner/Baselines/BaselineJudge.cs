using RunTests.Engine.Results;
using RunTests.Format;
using RunTests.Runner.Reporting;

namespace RunTests.Runner.Baselines;

/// <summary>Gives a result the verdict that it has against a baseline.</summary>
internal static class BaselineJudge
{
    private const string NoFlags = "-----------";

    /// <summary>
    /// It was skipped because of what the proxy cannot do, and not because of this machine or the selection.
    /// </summary>
    public static bool TargetIsUnfit(TestResult result) =>
        result.Verdict == Verdict.Skipped && result.SkipReason.StartsWith("the target ");

    /// <summary>A test that gave no answer has no miss to accept, so it fails whatever a baseline holds.</summary>
    public static bool GaveAnswer(TestResult result) =>
        result.Verdict != Verdict.Skipped && result.Failure is null or { Kind: FailureKind.Expectation };

    /// <summary>For a run that only saves: every miss is accepted.</summary>
    public static TestResult Accept(TestResult result) =>
        GaveAnswer(result) ? Excuse(Mark(result, _ => BaselineMark.Recorded)) : result;

    /// <param name="known">Null for a test that the baseline never knew.</param>
    public static TestResult Judge(TestResult result, BaselineEntry? known, bool strict)
    {
        if (!GaveAnswer(result))
        {
            return result;
        }
        if (known is null)
        {
            return JudgeNew(Mark(result, _ => BaselineMark.NewTest) with { NewToBaseline = true, Mended = [] }, strict);
        }
        var recorded = known.Misses.Select(miss => miss.Key()).ToHashSet();
        result = Mark(result, miss => recorded.Contains(miss.Key()) ? BaselineMark.Recorded : BaselineMark.Worse);

        // A check that now fails in another way is not mended, and checks after a failed one may not have been made.
        result = result with
        {
            NewToBaseline = false,
            Mended = result.IsWorse() ? [] : [.. known.Misses.ExceptBy(result.Findings.Select(Misses.Key), Misses.Key)],
        };
        return result.IsWorse()
            ? Accuse(result, BaselineMark.Worse, "The baseline does not hold this:")
            : Excuse(result);
    }

    private static TestResult Mark(TestResult result, Func<Finding, BaselineMark> mark) =>
        result with { Findings = [.. Misses.Of(result).Select(miss => miss with { Mark = mark(miss) })] };

    private static TestResult JudgeNew(TestResult result, bool strict)
    {
        if (result.Findings.Count == 0)
        {
            return result;
        }
        var seen = string.Join("; ", result.Findings.Select(miss => miss.Seen).Distinct());
        return strict
            ? Accuse(result, BaselineMark.NewTest, "The baseline does not know this test, and --strict is given:")
            : Excuse(result) with { Warnings = [$"new to the baseline, so this does not fail the run: {seen}"] };
    }

    private static TestResult Excuse(TestResult result)
    {
        var slips = result.Diagnostics.Where(slip => slip.Severity >= Severity.Warning).ToList();
        if (result.Findings.Count == 0 || (result.Failure?.Subject == Misses.StrictSubject && slips.Count > 0))
        {
            return result;
        }
        return result with
        {
            Verdict = Verdict.Passed,
            Failure = null,
            Flags = result.Flags.Length > 0 ? result.Flags : NoFlags,
            Warnings = [],
            Diagnostics = result.Failure is null ? result.Diagnostics : [],
            Logs = [],
        };
    }

    private static TestResult Accuse(TestResult result, BaselineMark mark, string heading)
    {
        var misses = result.Findings.Where(miss => miss.Mark == mark).Select(miss => miss.Key());
        var news = string.Concat(misses.Select(key => $"  expected: {key.Expected}\n      seen: {key.Seen}\n"));
        var rest = result.Failure is { Subject: not (Misses.StrictSubject or Misses.BaselineSubject) } own
            ? $"In full:\n{own.Detail}"
            : "";
        var failure = new Failure(FailureKind.Expectation, Misses.BaselineSubject, $"{heading}\n{news}{rest}");
        return result with { Verdict = Verdict.Failed, Failure = failure with { Location = result.Failure?.Location } };
    }
}
