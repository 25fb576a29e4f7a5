using System.Collections.Concurrent;
using System.Diagnostics;
using RunTests.Engine.Execution;
using RunTests.Engine.Results;
using RunTests.Engine.Selection;
using RunTests.Engine.Verification.Checks;

namespace RunTests.Engine.Torture;

/// <summary>Counts a test's allocations, then reruns it with each failing in turn, spread over all slots.</summary>
internal sealed class Torturer(RunSession session, TortureOptions options, IReadOnlyList<Slot> slots, int seed)
{
    private readonly ConcurrentDictionary<Slot, Reading?> _readings = new();

    public async Task<TestResult> RunAsync(PlannedTest test)
    {
        var start = Stopwatch.GetTimestamp();
        var counter = new SurvivalCheck();
        var result = await ExecuteAsync(test, slots[0], counter, null);
        if (result.Verdict == Verdict.Passed)
        {
            result = await RerunAsync(test, result, (int)counter.Operations);
        }
        return result with
        {
            Tortured = true,
            Flags = "",
            Timings = new Timings { Command = Stopwatch.GetElapsedTime(start) },
        };
    }

    /// <summary>The allocations to fail, in rising order.</summary>
    internal static List<int> Choose(int count, int? only, int shallow, int seed)
    {
        if (only is { } single)
        {
            return single <= count ? [single] : [];
        }
        var all = Enumerable.Range(1, count).ToArray();
        new Random(seed).Shuffle(all);
        return [.. all.Take(shallow > 0 ? shallow : count).Order()];
    }

    private async Task<TestResult> RerunAsync(PlannedTest test, TestResult counted, int count)
    {
        var chosen = Choose(count, options.Only, options.Shallow, seed + test.Info.Id.Number);
        if (chosen.Count == 0)
        {
            return TestResult.Skip(
                counted.Test, count == 0
                    ? "found no functions to make fail"
                    : $"has fewer than {options.Only} functions to make fail");
        }
        var heading = options.Only is null && chosen.Count < count
            ? $" {count} functions found, but only fail {chosen.Count} ({100.0 * chosen.Count / count:0.00}%)"
            : $" {count} functions to make fail";

        // Allocations are handed out in order, so the lowest that fails is found however many slots there are.
        var waiting = new ConcurrentQueue<int>(chosen);
        var results = new ConcurrentBag<(int Allocation, TestResult Result)>();
        await Task.WhenAll(slots.Select(slot => Task.Run(async () =>
        {
            while (waiting.TryDequeue(out var allocation))
            {
                var result = await ExecuteAsync(test, slot, new SurvivalCheck(), allocation);
                results.Add((allocation, result));
                if (result.Verdict != Verdict.Passed)
                {
                    waiting.Clear();
                }
            }
        })));
        var (number, first) = results.Where(rerun => rerun.Result.Verdict != Verdict.Passed)
            .OrderBy(rerun => rerun.Allocation).FirstOrDefault((0, counted));
        return Blame(first, number) with
        {
            Notes = [.. first.Notes, heading],
            CommandCpuTime = results.Aggregate(
                counted.CommandCpuTime, (sum, rerun) => sum + rerun.Result.CommandCpuTime),
        };
    }

    private TestResult Blame(TestResult result, int allocation) => result.Failure is not { } failure
        ? result
        : result with
        {
            Failure = failure with
            {
                Subject = "torture",
                Detail =
                $"function number {allocation} in test.\n invoke with \"-t{allocation}\" to repeat this single "
                + $"case.\n{failure.Detail}",
            },
            RepeatCommand = session.Options.RepeatCommand(result.Test.Id, [$"-t{allocation}"]),
        };

    private async Task<TestResult> ExecuteAsync(PlannedTest test, Slot slot, SurvivalCheck survival, int? allocation)
    {
        var executor = new TestExecutor(session, test, slot)
        {
            Checks = [survival, new ValgrindCheck()],
            FailingAllocation = allocation,
            Earlier = _readings.GetValueOrDefault(slot) ?? _readings.GetValueOrDefault(slots[0]),
        };
        var result = await executor.RunAsync();
        _readings[slot] = executor.Reading;
        return result;
    }
}
