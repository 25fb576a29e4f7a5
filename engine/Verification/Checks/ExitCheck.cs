using RunTests.Engine.Client;
using RunTests.Engine.Commands;
using RunTests.Engine.Extension;
using RunTests.Engine.Logs;
using RunTests.Format.Schema;

namespace RunTests.Engine.Verification.Checks;

/// <summary><c>&lt;errorcode&gt;</c>. Without it, the command must return 0.</summary>
internal sealed class ExitCheck : ICheck
{
    public char? Flag => 'e';

    public ValueTask<CheckOutcome> VerifyAsync(TestRun run)
    {
        var section = run.Test.Find("verify", "errorcode");
        var accepted = CurlContent.ExitCodes(section);
        if (accepted.Contains(run.ExitCode))
        {
            return new(CheckOutcome.Held);
        }
        var signal = run.ExitCode > CommandRunner.SignalBase
            ? $"It was ended by signal {run.ExitCode - CommandRunner.SignalBase}.\n"
            : "";
        var errors = Excerpt.Of(run.Workspace.LogFile(Shell.ShellErrors)) + Excerpt.Of(run.StderrPath);
        var outcome = CheckOutcome.Failed(
            section, "exit",
            $"{run.ProgramName} returned {run.ExitCode}, "
            + $"when expecting {string.Join(',', accepted)}\n{signal}{errors}");
        return new(section is null ? outcome : outcome with
        {
            Failure = outcome.Failure! with { Observed = (section, $"{run.ExitCode}\n") },
        });
    }
}
