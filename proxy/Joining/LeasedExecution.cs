using RunTests.Engine.Extension;
using RunTests.Engine.Results;
using RunTests.Format;
using RunTests.Proxy.Targets;
using RunTests.Servers.Hosting;

namespace RunTests.Proxy.Joining;

/// <summary>Runs one test on a leased proxy, and makes a result of whatever keeps it from getting one.</summary>
internal static class LeasedExecution
{
    /// <summary>Of several rounds, the result is the first that does not hold, or else the first that warns.</summary>
    /// <param name="use">Executes the test on the lease.</param>
    public static async Task<TestResult> RunAsync(
        Steward steward, Execution execution, Demand demand, Func<Lease, Task<TestResult>> use)
    {
        var kept = await RunOnceAsync(steward, execution, demand, use);
        for (var round = 1; round < demand.Rounds && Holds(kept); round++)
        {
            var result = await RunOnceAsync(steward, execution, demand, use);
            kept = !Holds(result) || kept.Findings.Count == 0 ? result : kept;
        }
        return kept;

        static bool Holds(TestResult result) =>
            result.Verdict == Verdict.Passed && result.Findings.All(finding => finding.Weight == Weight.Warning);
    }

    public static async Task<TestResult> GuardAsync(Steward steward, Execution execution, Func<Task<TestResult>> run)
    {
        try
        {
            return await run();
        }
        catch (Exception error)
        {
            // Whoever names tests by number, and asks to go on, is told of each.
            var goesOn = execution.Numbered && execution.KeepGoing && steward.Target.Profile.Remote is null;
            var result = Explain(error, execution, goesOn);
            var repeat = result.Verdict == Verdict.Failed ? execution.RepeatCommand([]) : "";
            return result with { Slot = execution.Slot, RepeatCommand = repeat };
        }
    }

    /// <summary>If another test may have had a part in the result, the test is run again alone.</summary>
    private static async Task<TestResult> RunOnceAsync(
        Steward steward, Execution execution, Demand demand, Func<Lease, Task<TestResult>> use)
    {
        for (var alone = false; ; alone = true)
        {
            var lease = await steward.LeaseAsync(demand, execution.Run, alone);
            try
            {
                var result = await use(lease);
                var isInDoubt = steward.IsInDoubt(
                    lease, hasMisses: result.Failure is not null || result.Findings.Count > 0);
                lease.Disturbed |= result.Failure is not null && !demand.IsHarmless;
                if (!isInDoubt)
                {
                    return result;
                }
            }
            finally
            {
                await steward.ReleaseAsync(lease);
            }
        }
    }

    private static TestResult Explain(Exception error, Execution execution, bool goesOn)
    {
        var test = execution.Info;
        return error switch
        {
            _ when execution.Run.Interrupted.IsCancellationRequested =>
                TestResult.Skip(test, "the run was interrupted"),
            SkipException => TestResult.Skip(test, error.Message),
            ServerUnavailableException => TestResult.Skip(test, error.Message) with { MachineLacksServer = true },
            TestFormatException bad => TestResult.Fail(test, Failure.Of(bad.Diagnostic)),
            ServerStartException start =>
                Fail(FailureKind.CouldNotRun, "server (start)", $"{start.Message}\n{start.Log}") with
                {
                    StopsRun = start.StopsRun,
                },

            // The test itself was not played, so no baseline may accept this as its miss.
            UnfitException unfit => Fail(
                FailureKind.CouldNotRun, "expect",
                $"expected: {unfit.Expected}\n    seen: {unfit.Message}\n{unfit.Advice}") with
            {
                Findings = [new(Weight.Failure, unfit.Expected, unfit.Message) { Harm = "outage" }],
                StopsRun = unfit.IsGeneral && !goesOn,
            },
            _ => TestResult.Fail(test, HarnessFault.Describe(error)) with { StopsRun = HarnessFault.IsLasting(error) },
        };

        TestResult Fail(FailureKind kind, string subject, string detail) =>
            TestResult.Fail(test, new(kind, subject, detail));
    }
}
