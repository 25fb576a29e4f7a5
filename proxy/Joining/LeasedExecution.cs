using RunTests.Engine.Extension;
using RunTests.Engine.Results;
using RunTests.Format;
using RunTests.Proxy.Targets;
using RunTests.Servers.Hosting;

namespace RunTests.Proxy.Joining;

/// <summary>Runs one test on a leased proxy, and makes a result of whatever keeps it from getting one.</summary>
/// <param name="use">Executes the test on the lease.</param>
internal sealed class LeasedExecution(Steward steward, Execution execution, Demand demand, Func<Lease, Task<TestResult>> use)
{
    public async Task<TestResult> RunAsync()
    {
        try
        {
            return await TryAsync(alone: false) ?? (await TryAsync(alone: true))!;
        }
        catch (Exception error) when (Explain(error) is { } result)
        {
            var repeat = result.Verdict == Verdict.Failed ? execution.RepeatCommand([]) : "";
            return result with { Slot = execution.Slot, RepeatCommand = repeat };
        }
    }

    /// <summary>Null if another test may have had a part in the result.</summary>
    private async Task<TestResult?> TryAsync(bool alone)
    {
        var lease = await steward.LeaseAsync(demand, execution.Run, alone);
        try
        {
            var result = await use(lease);
            var isInDoubt = steward.IsInDoubt(lease, hasMisses: result.Failure is not null || result.Findings.Count > 0);
            lease.Disturbed |= result.Failure is not null;
            return isInDoubt ? null : result;
        }
        finally
        {
            await steward.ReleaseAsync(lease);
        }
    }

    private TestResult? Explain(Exception error) => error switch
    {
        _ when execution.Run.Interrupted.IsCancellationRequested => TestResult.Skip(execution.Info, "the run was interrupted"),
        SkipException => TestResult.Skip(execution.Info, error.Message),
        ServerUnavailableException => TestResult.Skip(execution.Info, error.Message) with { MachineLacksServer = true },
        TestFormatException bad => TestResult.Fail(execution.Info, Failure.Of(bad.Diagnostic)),
        ServerStartException start =>
            Fail(FailureKind.CouldNotRun, "server (start)", $"{start.Message}\n{start.Log}") with { StopsRun = start.StopsRun },

        // The test itself was not played, so no baseline may accept this as its miss.
        UnfitException unfit =>
            Fail(FailureKind.CouldNotRun, "expect", $"expected: {unfit.Expected}\n    seen: {unfit.Message}\n{unfit.Advice}") with
            {
                Findings = [new(Weight.Failure, unfit.Expected, unfit.Message) { Harm = "outage" }],

                // Whoever names tests by number, and asks to go on, is told of each.
                StopsRun = unfit.IsGeneral && !(execution.Numbered && execution.KeepGoing && steward.Target.Profile.Remote is null),
            },
        _ => TestResult.Fail(execution.Info, HarnessFault.Describe(error)) with { StopsRun = HarnessFault.IsLasting(error) },
    };

    private TestResult Fail(FailureKind kind, string subject, string detail) => TestResult.Fail(execution.Info, new(kind, subject, detail));
}
