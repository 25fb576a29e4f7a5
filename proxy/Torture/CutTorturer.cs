using System.Diagnostics;
using RunTests.Engine.Extension;
using RunTests.Engine.Results;
using RunTests.Engine.Torture;
using RunTests.Proxy.Accounts;
using RunTests.Proxy.Judging;
using RunTests.Proxy.Sites;
using RunTests.Proxy.Sockets;
using RunTests.Proxy.Targets;
using RunTests.Proxy.Traffic;

namespace RunTests.Proxy.Torture;

/// <summary>Plays a test once to count its bytes, and then again with its exchange cut at each point in turn.</summary>
/// <param name="execute">Executes the test in the ordinary way.</param>
internal sealed class CutTorturer(
    Steward steward, Execution execution, Demand demand, Func<Lease, Task<TestResult>> execute)
{
    private Station? _station;
    private Stage _whole = null!;

    public async Task<TestResult> RunAsync(TortureOptions options, int seed)
    {
        var clock = Stopwatch.StartNew();
        if (WhyNot() is { } reason)
        {
            return TestResult.Skip(execution.Info, reason);
        }
        await using var tenancy = new Tenancy(steward, demand, execution.Run);
        await tenancy.RenewAsync();
        var result = await CountAsync(tenancy);
        if (result.Verdict != Verdict.Passed)
        {
            return result;
        }
        var points = CutPoint.All(_whole.ClientCut!.Sent, _whole.BackendCut!.Sent);
        var chosen = Torturer.Choose(points.Count, options.Only, options.Shallow, seed + execution.Info.Id.Number);
        if (chosen.Count == 0)
        {
            return TestResult.Skip(
                result.Test,
                points.Count == 0 ? "found no bytes to cut" : $"has fewer than {options.Only} cuts to make");
        }
        var heading = options.Only is null && chosen.Count < points.Count
            ? $" {points.Count} cuts found, but only make {chosen.Count} ({100.0 * chosen.Count / points.Count:0.00}%)"
            : $" {points.Count} cuts to make";
        foreach (var number in chosen.TakeWhile(_ => result.Verdict == Verdict.Passed))
        {
            await tenancy.RenewAsync();

            // The scripts name the ports of the proxy that they were read for.
            var counted = tenancy.Lease.Station == _station ? result : await CountAsync(tenancy);
            result = counted.Verdict == Verdict.Passed
                ? await CutAsync(tenancy, result, points[number - 1], number)
                : counted;
        }
        return result with
        {
            Tortured = true,
            Flags = "",
            Notes = [heading],
            Timings = new Timings { Command = clock.Elapsed },
        };
    }

    private string? WhyNot() =>
        execution.Outline.Find("client", "raw") is null ? "only the raw client's exchanges can be cut"
        : demand.Configuration.Count > 0 || demand.Needs.Intersect(["reload", "drain"]).Any()
            || demand.NeedsEveryBackend
            ? "an exchange that configures the proxy or needs all of its backends is not cut"
        : null;

    private async Task<TestResult> CountAsync(Tenancy tenancy)
    {
        var lease = tenancy.Lease;
        lease.Prepare = stage => (stage.ClientCut, stage.BackendCut) = (Cut.None(), Cut.None());
        var result = await execute(lease);
        (_station, _whole) = (lease.Station, lease.Stage!);
        return result;
    }

    private async Task<TestResult> CutAsync(Tenancy tenancy, TestResult counted, CutPoint point, int number)
    {
        var (site, test) = (tenancy.Site, _whole.Exchange!.Test);
        var exchange = site.Language.Read(test) with { Requirements = [] };
        Miss? next = null;
        var seen = await site.PlayAsync(
            exchange, $"{test.Number}", site.Patience / 3, Arm, () =>
                NextAsync(!point.AtClient), test.Find("client", "raw")!.Text);
        var miss = await tenancy.CrashAsync() is not null
            ? new Miss("the target crashed") { Standing = "the proxy keeps running", Harm = "crash" }
            : new Survival(_whole).Inspect(seen, point) ?? next;
        return miss is null ? counted : Blame(counted, miss, point, number, seen.Stage, site);

        void Arm(Stage stage)
        {
            stage.Tape = Stage.NewTape();
            var cut = new Cut(point.Kind, point.After)
            {
                OnStrike = () =>
                {
                    stage.Signals.Abandon();

                    // A stall lasts as long as it takes to see that others are still served.
                    return point.Kind == CutKind.Stall ? NextAsync(afterFailure: false) : Task.CompletedTask;
                },
            };
            (stage.ClientCut, stage.BackendCut) = point.AtClient ? (cut, Cut.None()) : (Cut.None(), cut);
        }

        async Task NextAsync(bool afterFailure) => next ??= await Survival.NextRequestsAsync(
            site, mayAvoid: _whole.Backends.Unhealthy
                || (afterFailure && (site.Forwarded.Count == 1 || !site.Route.IsReverse)));
    }

    private TestResult Blame(TestResult counted, Miss miss, CutPoint point, int number, Stage stage, Site site)
    {
        Finding[] findings = [new(Weight.Failure, miss.Standing, miss.Saw) { Harm = miss.Harm ?? "rule" }];
        string[] lines =
        [
            $"cut number {number} in test: {point}.",
            $" invoke with \"-t{number}\" to repeat this single case.",
            $"expected: {miss.Standing}",
            $"    seen: {miss.Saw}",
            .. FailureAccount.Lines(stage.Wire.Events),
        ];
        return counted with
        {
            Verdict = Verdict.Failed,
            Failure = new Failure(FailureKind.Expectation, "torture", string.Concat(lines.Select(line => line + "\n"))),
            Findings = findings,
            Wire = stage.Wire.Events,
            Reproducer = Reproducer.Of(
                $"{counted.Test.Name}, when {point}", findings, stage.Tape!.Events, site, command: null),
            RepeatCommand = execution.RepeatCommand([$"-t{number}"]),
        };
    }
}
