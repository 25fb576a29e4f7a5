using RunTests.Engine.Results;

namespace RunTests.Runner.Reporting;

/// <summary>
/// A report that can only be written once the run has ended. It keeps the results, with their traffic, until then.
/// </summary>
internal abstract class WholeRunReport : IReporter
{
    private readonly List<TestResult> _results = [];
    private RunStarted? _started;

    public void Handle(RunEvent runEvent)
    {
        switch (runEvent)
        {
            case RunStarted started:
                _started = started;
                break;
            case TestFinished finished when _started?.Lists(finished.Result) != false:
                _results.Add(finished.Result with { Logs = [] });
                break;
            case RunFinished finished when _started is not null:
                Write(_started, _results, finished);
                break;
        }
    }

    protected abstract void Write(RunStarted started, IReadOnlyList<TestResult> results, RunFinished finished);
}
