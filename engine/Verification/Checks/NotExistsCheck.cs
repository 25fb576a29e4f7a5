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
        var paths = section.Entries.Select(line => line.Text).Where(path => path[0] != '#').ToList();
        paths.ForEach(path => Absence.Doubt(run, section.Name, path));
        var found = paths.FindAll(path => Path.Exists(run.Workspace.Resolve(path)))
            .ConvertAll(path => $"ERROR: Found '{path}' when not supposed to exist.\n");
        return new(
            found.Count == 0 ? CheckOutcome.Held : CheckOutcome.Failed(section, "notexists", string.Concat(found)));
    }
}
