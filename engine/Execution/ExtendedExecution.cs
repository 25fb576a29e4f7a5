using RunTests.Engine.Results;
using RunTests.Engine.Selection;
using RunTests.Format;

namespace RunTests.Engine.Execution;

/// <summary>Lets the extensions wrap one whole execution of a test.</summary>
internal static class ExtendedExecution
{
    /// <param name="execute">Gets an executor for a fresh execution, each time that one is asked for.</param>
    public static async Task<TestResult> RunAsync(
        RunSession session, PlannedTest planned, Slot slot, Func<TestExecutor, Task<TestResult>> execute)
    {
        var (file, outline) = Read(session, planned);
        Func<Task<TestResult>> inner = () =>
            execute(new TestExecutor(session, planned, slot) { Draft = file, Outline = outline });
        if (outline is null || outline.Diagnostics.Any(found => found.Severity == Severity.Error))
        {
            return await inner();
        }
        var execution = new Extension.Execution(
            planned.Info, outline, planned.Parameters, slot.Number, session.Context, planned.Numbered,
            session.Options.KeepGoing, flags => session.Options.RepeatCommand(planned.Info.Id, flags));
        var wrapped = session.Tables.Extensions.Reverse()
            .Aggregate(inner, (next, extension) => () => extension.ExecuteAsync(execution, next));
        return await wrapped() with { Ignored = planned.Ignored };
    }

    private static (TestFile?, TestCase?) Read(RunSession session, PlannedTest planned)
    {
        try
        {
            var file = session.Suite.Read(planned.Info.Id.Number);
            var dialect = session.Suite.DialectOf(file);
            return (file, session.Tables.Parser(file, dialect, planned.Parameters, session.Client.Features.Has)
                .Outline());
        }
        catch (TestFormatException)
        {
            // The executor meets the same error, and makes it the test's result.
            return (null, null);
        }
    }
}
