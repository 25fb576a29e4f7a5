using RunTests.Engine.Results;
using RunTests.Format;
using RunTests.Servers.Hosting;

namespace RunTests.Engine.Extension;

/// <summary>A test whose turn has come, before anything is started for it.</summary>
/// <param name="Numbered">The command line named it by its number, alone or in a range.</param>
/// <param name="KeepGoing">The run goes on after a failure.</param>
/// <param name="RepeatCommand">Given more flags, the command line that runs this test again.</param>
internal sealed record Execution(
    TestInfo Info,
    TestCase Outline,
    Parameters Parameters,
    int Slot,
    RunContext Run,
    bool Numbered,
    bool KeepGoing,
    Func<string[], string> RepeatCommand);
