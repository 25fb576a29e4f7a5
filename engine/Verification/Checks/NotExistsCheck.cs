using RunTests.Engine.Extension;

namespace RunTests.Engine.Verification.Checks;

/// <summary><c>&lt;notexists&gt;</c>: files that the command must not have left.</summary>
internal sealed class NotExistsCheck : ICheck
{
    public char? Flag => null;

    public ValueTask<CheckOutcome> VerifyAsync(TestRun run)
    {
        if (run.Test.Find("verify", "notexists") is not { } section)
        {
            return new(CheckOutcome.NotAsked);
        }
        run.WriteTranscripts();
        var found = section.Entries.Where(line => Path.Exists(run.Workspace.Resolve(line.Text))).Select(line => $"ERROR: Found '{line.Text}' when not supposed to exist.\n").ToList();
        return new(found.Count == 0 ? CheckOutcome.Held : CheckOutcome.Failed(section, "notexists", string.Concat(found)));
    }
}
