using RunTests.Engine.Extension;
using RunTests.Engine.Logs;
using RunTests.Format;

namespace RunTests.Engine.Verification.Checks;

/// <summary>
/// <c>&lt;postcheck&gt;</c>: a command that must succeed. Older releases keep it in <c>&lt;client&gt;</c>.
/// </summary>
internal sealed class PostCheck : ICheck
{
    public char? Flag => null;

    public async ValueTask<CheckOutcome> VerifyAsync(TestRun run)
    {
        var outcome = CheckOutcome.NotAsked;
        foreach (var section in run.Test.Sections
            .Where(section => section.Name == "postcheck" && section.Entries.Any()))
        {
            run.WriteTranscripts();
            var log = $"postcheck-{run.Test.Number}";
            var line = LineEnds.Chomp(section.Text);
            var exit = await run.AsideAsync(() => run.Shell.RunAsync(line, null, log, log));
            if (exit is not { Code: 0, Signal: 0 })
            {
                var ending = exit.Signal == 0 ? $"returned {exit.Code}" : $"was ended by signal {exit.Signal}";
                return CheckOutcome.Failed(
                    section, "postcheck", $"{line}\n{ending}\n{Excerpt.Of(run.Workspace.LogFile(log))}");
            }
            outcome = CheckOutcome.Held;
        }
        return outcome;
    }
}
