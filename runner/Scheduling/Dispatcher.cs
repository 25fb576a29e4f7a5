using System.Threading.Channels;
using RunTests.Runner.Execution;
using RunTests.Runner.Reporting;
using RunTests.Runner.Torture;
using RunTests.Runner.Updating;

namespace RunTests.Runner.Scheduling;

/// <summary>Runs what the <see cref="RunState"/> admits, and brings the results back to it one at a time.</summary>
internal sealed class Dispatcher(RunSession session, RunState state, Concurrency concurrency, int seed)
{
    private readonly Slot[] _slots = [.. Enumerable.Range(1, concurrency.Slots).Select(number => new Slot(number, concurrency.Slots == 1, session))];

    /// <summary>Holds an ended execution, or null when it is merely time to look again.</summary>
    private readonly Channel<(int Slot, Task<TestResult> Execution)?> _inbox = Channel.CreateUnbounded<(int, Task<TestResult>)?>(new() { SingleReader = true });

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

            // One tortured test fills all slots by itself.
            while (!(session.Settings.Torture && state.IsRunning) && state.StartNext() is var (job, slot))
            {
                _ = Task.Run(() => ExecuteAsync(job, slot)).ContinueWith(execution => _inbox.Writer.TryWrite((slot, execution)), TaskContinuationOptions.ExecuteSynchronously);
            }
            if (!state.IsRunning)
            {
                return;
            }

            // Setting a timer wakes a thread, and one that is already set can only be early.
            if (!alarmSet && !session.Settings.Torture && state.NextAdmission is var delay && delay != Timeout.InfiniteTimeSpan)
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
            return await (session.Settings.Torture
                ? new Torturer(session, _slots, seed).RunAsync(job.Test)
                : session.Settings.Update ? new Updater(session, job.Test, _slots[slot - 1]).RunAsync()
                : new TestExecutor(session, job.Test, _slots[slot - 1]).RunAsync());
        }
        catch (Exception error)
        {
            return TestResult.Fail(job.Test.Info, HarnessFault.Describe(error));
        }
    }
}
