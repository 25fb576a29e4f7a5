using RunTests.Engine.Results;
using RunTests.Runner.Reporting;

namespace RunTests.Runner.History;

/// <summary>Adds a run to the history. Failures go in as they happen, since a run may be killed.</summary>
/// <param name="rerunsFailures">
/// The run is <c>--failed</c>, so a failure that it does not reach stays on the list.
/// </param>
/// <param name="flags">Those that say what the run tests.</param>
internal sealed class HistoryRecorder(
    string path, string suite, bool rerunsFailures, IReadOnlyList<(string Name, string Value)> flags) : IReporter
{
    private IReadOnlyList<(string Label, string Value)> _subject = [];
    private bool _anyFailed;

    public void Handle(RunEvent runEvent)
    {
        try
        {
            Record(runEvent);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // No verdict depends on history, and --failed says so when it finds none.
        }
    }

    private void Record(RunEvent runEvent)
    {
        switch (runEvent)
        {
            case RunStarted started:
                _subject = [.. started.Subject.Select(fact => (fact.Label, SafeText.Of(fact.Value)))];
                Append(RunHistory.UnfinishedRow);
                break;
            case TestFinished { Result: var result } when result.ToOutcome() == Outcome.Failed && _anyFailed:
                Append(RunHistory.Row(result.Test.Id, result.Tortured ? default : result.Timings.Total, failed: true));
                break;
            case TestFinished { Result: var result } when result.ToOutcome() == Outcome.Failed:
                _anyFailed = true;
                Save([result], unfinished: true);
                break;
            case RunFinished run:
                Save(run.Counted, run.End == RunEnd.Interrupted);
                break;
        }
    }

    private void Append(string row)
    {
        if (File.Exists(path))
        {
            File.AppendAllText(path, row + "\n");
        }
    }

    private void Save(IEnumerable<TestResult> results, bool unfinished)
    {
        // Read again now, as another run in this folder may have ended meanwhile.
        var before = RunHistory.Load(path, suite);
        var durations = before?.Durations as Dictionary<TestId, TimeSpan> ?? [];
        durations.EnsureCapacity(results.Count());
        foreach (var result in results)
        {
            // Torture takes hundreds of times as long, which would mislead the next plain run.
            durations[result.Test.Id] = result.Tortured
                ? durations.GetValueOrDefault(result.Test.Id)
                : result.Timings.Total;
        }
        var unreached = rerunsFailures && before is not null
            ? before.Failed.Except(results.Select(result => result.Test.Id))
            : [];
        var failed = results.Where(result => result.ToOutcome() == Outcome.Failed).Select(result => result.Test.Id);
        new RunHistory(durations, failed.Concat(unreached).ToHashSet())
        {
            Flags = flags,
            Subject = _subject,
            Unfinished = unfinished,
        }
            .Save(path, suite);
    }
}
