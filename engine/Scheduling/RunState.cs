using RunTests.Engine.Results;
using RunTests.Engine.Selection;

namespace RunTests.Engine.Scheduling;

/// <summary>One execution that is waiting or running.</summary>
internal sealed record Job(PlannedTest Test, int Attempt = 1);

/// <summary>
/// The one owner of a run's progress: what is next, what is retried, when to stop. Synchronous, and used by one caller
/// at a time.
/// </summary>
internal sealed class RunState(
    ScheduleOptions options, Plan plan, Concurrency concurrency, TimeProvider clock, Action<RunEvent> emit)
{
    private readonly Queue<int> _waiting = new(Order(options, plan, concurrency));
    private readonly Queue<Job> _again = [];
    private readonly Dictionary<int, (Job Job, TimeSpan Start)> _running = [];
    private readonly PackedList<TestResult> _results = ResultList.Of([]);
    private readonly long _started = clock.GetTimestamp();
    private int _ended;
    private int _failures;
    private int _retries;
    private bool _stopped;

    public bool IsRunning => _running.Count > 0;

    /// <summary>When the next young test comes of age, if a test is waiting for that; else never.</summary>
    public TimeSpan NextAdmission => NoneWaits || _running.Count == concurrency.Slots
        ? Timeout.InfiniteTimeSpan
        : _running.Values.Select(test => test.Start + test.Job.Test.Pace.Computes - Elapsed)
            .Where(left => left > TimeSpan.Zero).DefaultIfEmpty(TimeSpan.Zero).Min() + TimeSpan.FromMilliseconds(1);

    /// <summary>How many tests must run; 0 if any number will do.</summary>
    public int Minimum { get; } = options.Minimum ?? Environment.GetEnvironmentVariable("CURL_TEST_MIN") switch
    {
        null or "" => 0,
        var text when int.TryParse(text, out var asked) && asked >= 0 => asked / (plan.Part?.Subset.Count ?? 1),
        var text => throw new UsageException($"CURL_TEST_MIN needs a whole number, not '{text}'"),
    };

    private bool NoneWaits => _waiting.Count + _again.Count == 0;

    private TimeSpan Elapsed => clock.GetElapsedTime(_started);

    public void Start(
        IReadOnlyList<string> banner, IReadOnlyList<(string, string)> subject, IEnumerable<string> notices)
    {
        emit(new RunStarted(clock.GetUtcNow(), banner, plan.Tests.Count, concurrency.Slots)
        {
            Part = plan.Part,
            Subject = subject,
        });
        foreach (var notice in notices.Concat(plan.Warnings.Select(warning => $"Warning: {warning}")))
        {
            emit(new Notice(notice));
        }
        foreach (var skipped in plan.Skipped)
        {
            _results.Add(skipped);
            emit(new TestFinished(skipped, 0, Elapsed));
        }
    }

    /// <summary>Starts the next test in the lowest free slot, if one may start now.</summary>
    public (Job Job, int Slot)? StartNext()
    {
        var now = Elapsed;
        if (NoneWaits
            || !concurrency.Admits([.. _running.Values.Select(test => (test.Job.Test.Pace, now - test.Start))]))
        {
            return null;
        }
        var job = _waiting.TryDequeue(out var index) ? new Job(plan.Tests[index]) : _again.Dequeue();
        var slot = Enumerable.Range(1, concurrency.Slots).First(number => !_running.ContainsKey(number));
        _running[slot] = (job, now);
        emit(new TestStarted(job.Test.Info, slot));
        return (job, slot);
    }

    public void End(int slot, TestResult result)
    {
        _running.Remove(slot, out var running);
        var failed = result is { Verdict: Verdict.Failed, Ignored: false };
        var retry = failed && !result.StopsRun && !_stopped && options.Torture is null && _retries < options.Retries;
        result = result with
        {
            Attempt = running.Job.Attempt,
            WillRetry = retry,
            Slot = slot,
            Timings = result.Timings with { Start = running.Start },
        };
        if (retry)
        {
            _retries++;
            _again.Enqueue(running.Job with { Attempt = running.Job.Attempt + 1 });
        }
        emit(new TestFinished(result, retry ? _ended : ++_ended, Elapsed));
        _results.Add(result with
        {
            Wire = [],
            Logs = [],
            Failure = result.Failure is null ? null : result.Failure with { Observed = null },
        });

        var allowed = options.MostFailures ?? (options.KeepGoing ? int.MaxValue : 1);
        if (!_stopped && (result.StopsRun || (failed && !retry && ++_failures >= allowed)))
        {
            emit(new Notice("\n - abort tests"));
            Stop();
        }
    }

    /// <summary>Starts no more tests.</summary>
    public void Stop()
    {
        _stopped = true;
        _waiting.Clear();
        _again.Clear();
    }

    public RunFinished Finish(bool interrupted, IReadOnlyList<string>? notes = null)
    {
        var end = interrupted ? RunEnd.Interrupted : _stopped ? RunEnd.Stopped : RunEnd.Completed;
        var finished = new RunFinished(_results, Elapsed, end, Minimum)
        {
            MayBeEmpty = plan.MayBeEmpty || options.Interactive || _results.Any(result => result.MachineLacksServer),
            Notes = notes ?? [],
            Errors = options.Strict
                ? [.. plan.Warnings.Select(warning => $"--strict fails on the warning: {warning}")]
                : [],
        };
        emit(finished);
        return finished;
    }

    /// <summary>In parallel, long tests go first, so that the run does not end with one of them alone.</summary>
    private static IEnumerable<int> Order(ScheduleOptions options, Plan plan, Concurrency concurrency)
    {
        var indexes = Enumerable.Range(0, plan.Tests.Count);
        return concurrency.Slots == 1 || options.Shuffle
            ? indexes
            : indexes.OrderByDescending(index => plan.Tests[index].Pace.Expected);
    }
}
