using RunTests.Engine.Extension;
using RunTests.Engine.Logs;

namespace RunTests.Engine.Verification.Checks;

/// <summary>Valgrind, which runs quietly, must have had nothing to say.</summary>
internal sealed class ValgrindCheck : ICheck
{
    private const int MostShown = 16 * 1024;

    public char? Flag => 'v';

    public ValueTask<CheckOutcome> VerifyAsync(TestRun run)
    {
        var path = run.Workspace.LogFile($"valgrind{run.Test.Number}");
        return new(
            !run.UsedValgrind ? CheckOutcome.NotAsked
            : !File.Exists(path)
                ? CheckOutcome.Failed(
                    null, "valgrind",
                    $"ERROR: valgrind log file missing for test {run.Test.Number}\n{Excerpt.Of(run.StderrPath)}")
            : Excerpt.Of(path, MostShown) is { Length: > 0 } errors ? CheckOutcome.Failed(null, "valgrind", errors)
            : CheckOutcome.Held);
    }
}
