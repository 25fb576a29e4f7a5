using System.Threading.Channels;
using RunTests.Engine.Execution;
using RunTests.Engine.Results;
using RunTests.Engine.Selection;
using RunTests.Engine.Torture;
using RunTests.Engine.Updating;

namespace RunTests.Engine.Scheduling;

/// <summary>Runs what the <see cref="RunState"/> admits, and brings the results back to it one at a time.</summary>
internal sealed class Dispatcher(
    RunSession session, ScheduleOptions options, Plan plan, RunState state, Concurrency concurrency)
{
    /// <summary>A test whose allocations are made to fail fills all slots by itself.</summary>
    private readonly bool _oneAtATime = options.Torture is not null
        && plan.Tests.Any(test => !test.TorturedByExtension);

    private readonly Slot[] _slots =
    [
        .. Enumerable.Range(1, concurrency.Slots).Select(number => new Slot(number, concurrency.Slots == 1, session)),
    ];

    /// <summary>Holds an ended execution, or null when it is merely time to look again.</summary>
    private readonly Channel<(int Slot, Task<TestResult> Execution)?> _inbox =
        Channel.CreateUnbounded<(int, Task<TestResult>)?>(new() { SingleReader = true });

    public async Task RunAsync()
    {
        // Starting a process or making a key blocks a pool thread, and the mocks must answer meanwhile.
        ThreadPool.SetMinThreads(Environment.ProcessorCount * 2, 1);
        try
        {
            await DispatchAsync();
        }
        finally
        {
            await Task.WhenAll(_slots.Select(slot => slot.DisposeAsync().AsTask()));
        }
    }

    private async Task DispatchAsync()
    {
        await using var alarm = new Timer(_ => _inbox.Writer.TryWrite(null));
        var alarmSet = false;
        while (true)
        {
            if (session.Context.Interrupted.IsCancellationRequested)
            {
                state.Stop();
            }

            while (!(_oneAtATime && state.IsRunning) && state.StartNext() is var (job, slot))
            {
                _ = Task.Run(() => ExecuteAsync(job, slot)).ContinueWith(execution =>
                    _inbox.Writer.TryWrite((slot, execution)), TaskContinuationOptions.ExecuteSynchronously);
            }
            if (!state.IsRunning)
            {
                return;
            }

            // Setting a timer wakes a thread, and one that is already set can only be early.
            if (!alarmSet && !_oneAtATime && state.NextAdmission is var delay && delay != Timeout.InfiniteTimeSpan)
            {
                alarmSet = alarm.Change(delay, Timeout.InfiniteTimeSpan);
            }
            if (await _inbox.Reader.ReadAsync() is var (ended, execution))
            {
                state.End(ended, await execution);
            }
            else
            {
                alarmSet = false;
            }
        }
    }

    private async Task<TestResult> ExecuteAsync(Job job, int slot)
    {
        try
        {
            var (test, place) = (job.Test, _slots[slot - 1]);
            return await (options.Torture is { } torture && !test.TorturedByExtension
                ? new Torturer(session, torture, _slots, plan.Seed).RunAsync(test)
                : ExtendedExecution.RunAsync(session, test, place, executor =>
                    options.Update ? new Updater(session, test, place).RunAsync(executor) : executor.RunAsync()));
        }
        catch (Exception error)
        {
            return TestResult.Fail(job.Test.Info, HarnessFault.Describe(error));
        }
    }
}
