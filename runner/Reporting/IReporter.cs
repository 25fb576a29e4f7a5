using RunTests.Engine.Results;

namespace RunTests.Runner.Reporting;

/// <summary>Shows or stores the events of a run.</summary>
internal interface IReporter
{
    void Handle(RunEvent runEvent);
}
