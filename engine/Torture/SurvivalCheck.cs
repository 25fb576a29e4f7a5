using RunTests.Engine.Extension;
using RunTests.Engine.Logs;
using RunTests.Engine.Memory;
using RunTests.Engine.Verification.Checks;

namespace RunTests.Engine.Torture;

/// <summary>Under torture a command may fail in any orderly way, but it must not crash or leak.</summary>
internal sealed class SurvivalCheck : ICheck
{
    /// <summary>From here up, an exit code is a shell's way of telling of a signal.</summary>
    private const int FirstCrashCode = 128;

    public char? Flag => null;

    /// <summary>How many calls could be made to fail in the execution that was checked.</summary>
    public long Operations { get; private set; }

    public ValueTask<CheckOutcome> VerifyAsync(TestRun run)
    {
        var path = run.Workspace.LogFile(TestRun.MemoryLogName);
        var report = File.Exists(path) ? MemoryLog.Analyze(path) : null;
        Operations = report?.Operations ?? 0;
        var where = report?.LimitLine is { } line ? line + "\n" : "";

        // Some tools return a large code on purpose, and their tests say so.
        var crashed = run.ExitCode >= FirstCrashCode
            && !Format.Schema.CurlContent.ExitCodes(run.Test.Find("verify", "errorcode")).Contains(run.ExitCode);
        return new(
            crashed
                ? CheckOutcome.Failed(
                    null, "torture",
                    $"{run.ProgramName} crashed: it returned {run.ExitCode}\n{where}{Excerpt.Of(run.StderrPath)}")
            : report is { Problems.Count: > 0 }
                ? CheckOutcome.Failed(null, "torture", MemoryCheck.Describe(report) + where)
            : CheckOutcome.Held);
    }
}
