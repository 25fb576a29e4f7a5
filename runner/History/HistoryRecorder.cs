using RunTests.Engine.Results;
using RunTests.Runner.Reporting;

namespace RunTests.Runner.History;

/// <summary>Adds a run to the history when it ends.</summary>
/// <param name="rerunsFailures">The run is <c>--failed</c>, so a failure that it does not reach stays on the list.</param>
internal sealed class HistoryRecorder(string path, string suite, bool rerunsFailures) : IReporter
{
    public void Handle(RunEvent runEvent)
    {
        if (runEvent is not RunFinished run)
        {
            return;
        }
        try
        {
            // Read again now, as another run in this folder may have ended meanwhile.
            After(run, RunHistory.Load(path, suite)).Save(path, suite);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // No verdict depends on history, and --failed says so when it finds none.
        }
    }

    private RunHistory After(RunFinished run, RunHistory? before)
    {
        var durations = before?.Durations.ToDictionary() ?? [];
        foreach (var result in run.Counted)
        {
            // Torture takes hundreds of times as long, which would mislead the next plain run.
            durations[result.Test.Id] = result.Tortured ? durations.GetValueOrDefault(result.Test.Id) : result.Timings.Total;
        }
        var unreached = rerunsFailures && before is not null ? before.Failed.Except(run.Counted.Select(result => result.Test.Id)) : [];
        var failed = run.Results.Where(result => result.ToOutcome() == Outcome.Failed).Select(result => result.Test.Id);
        return new RunHistory(durations, failed.Concat(unreached).ToHashSet());
    }
}
