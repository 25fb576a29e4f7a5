using RunTests.Engine.Results;
using RunTests.Format;

namespace RunTests.Engine.Execution;

/// <summary>
/// Decides which findings in a file are shown with its result, and what <c>--strict</c> makes of warnings.
/// </summary>
internal static class Slips
{
    public static TestResult Attach(TestResult result, IReadOnlyList<Diagnostic> found, TestFile? file, bool strict)
    {
        if (result.Verdict == Verdict.Skipped)
        {
            return result;
        }

        // What is only worth a lint beside a pass may well be the cause of a failure.
        var least = result.Verdict == Verdict.Failed ? Severity.Lint : Severity.Warning;
        var shown = found.Where(slip => slip.Severity >= least && slip != result.Failure?.Location).ToList();
        if (result.Failure is { Kind: FailureKind.Expectation } && file is { HadCrlf: true })
        {
            shown.Add(new Diagnostic(
                Severity.Warning, file.Path, 1, "every line of the file ends in CRLF, and all were read as LF",
                "if a checkout or an editor converted it, lines that must end in CRLF can no longer be told apart: "
                + "restore the file, or mark them with %CR"));
        }
        result = result with { Diagnostics = shown };
        return strict && result.Verdict == Verdict.Passed && shown.Count + result.Warnings.Count > 0
            ? result with
            {
                Verdict = Verdict.Failed,
                Failure = new Failure(FailureKind.Expectation, "strict", "--strict makes each warning a failure."),
            }
            : result;
    }
}
