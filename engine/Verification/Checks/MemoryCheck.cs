using RunTests.Engine.Extension;
using RunTests.Engine.Memory;
using RunTests.Format.Schema;

namespace RunTests.Engine.Verification.Checks;

/// <summary>A debug curl's memory log: no leak, no bad free, and within <c>&lt;limits&gt;</c>.</summary>
internal sealed class MemoryCheck : ICheck
{
    private const long UsualAllocations = 1000;
    private const long UsualBytes = 1_000_000;

    public char? Flag => 'm';

    public ValueTask<CheckOutcome> VerifyAsync(TestRun run)
    {
        var path = run.Workspace.LogFile(TestRun.MemoryLogName);
        var section = run.Test.Find("verify", "limits");
        var tracks = run.Context.HasFeature("TrackMemory");
        if (!tracks || !File.Exists(path))
        {
            // curl's suite is often run with a release build, where every such test would draw the warning.
            if (section is not null && (tracks || run.Strict))
            {
                var reason = tracks ? "the command wrote no memory log" : "this curl does not track its memory";
                run.Warnings.Add($"<limits> was not checked: {reason}");
            }
            return new(CheckOutcome.NotAsked);
        }
        var report = MemoryLog.Analyze(path);
        var limits = CurlContent.MemoryLimits(section);

        // The defaults are curl's budget for its own tests; ours must pass with any build of any release.
        var usual = run.Test.Dialect.DefaultMemoryLimits && run.Suite.LayerOf(run.Test.Number).Folder is not null;
        var allocations = limits.Allocations ?? (usual ? UsualAllocations : long.MaxValue);
        var bytes = limits.Bytes ?? (usual ? UsualBytes : long.MaxValue);
        return new(
            report.Problems.Count > 0 ? CheckOutcome.Failed(null, "memory", Describe(report))
            : report.Allocations > allocations
                ? CheckOutcome.Failed(
                    section, "allocs",
                    $"** TOO MANY ALLOCS\n{allocations} allocations allowed, did {report.Allocations}\n")
            : report.MaximumAllocated > bytes ? CheckOutcome.Failed(section, "allocsize",
                $"** TOO MUCH TOTAL ALLOCATION\n{bytes} maximum allocation allowed, did {report.MaximumAllocated}\n")
            : CheckOutcome.Held);
    }

    public static string Describe(MemoryReport report) =>
        $"** MEMORY FAILURE\n{string.Concat(report.Problems.Select(problem => problem + "\n"))}";
}
