using RunTests.Engine.Extension;

namespace RunTests.Engine.Verification.Checks;

/// <summary>
/// <c>&lt;file&gt;</c> to <c>&lt;file4&gt;</c> in <c>&lt;verify&gt;</c>, each with the <c>&lt;stripfile&gt;</c> of its
/// number.
/// </summary>
internal sealed class FileCheck : ICheck
{
    private static readonly string[] s_names = ["file", "file1", "file2", "file3", "file4"];

    public char? Flag => 'o';

    public async ValueTask<CheckOutcome> VerifyAsync(TestRun run)
    {
        var outcome = CheckOutcome.NotAsked;
        foreach (var section in s_names.Select(name => run.Test.Find("verify", name)).OfType<Format.Section>())
        {
            var name = section.Attribute("name")!;
            var path = run.Workspace.Resolve(name);
            if (run.Exchange.Transcript.Files.Contains(Path.GetFileName(path)))
            {
                run.WriteTranscripts();
            }
            if (section.IsEmpty)
            {
                Absence.Doubt(run, section.Name, name);
            }
            if (Directory.Exists(path))
            {
                return CheckOutcome.Failed(section, $"output ({name})", $"{name} is a folder, not a file.\n");
            }
            outcome = await CompareAsync(run, section, $"output ({name})", path);
            if (outcome.Failure is not null)
            {
                break;
            }
        }
        return outcome;
    }

    private static async Task<CheckOutcome> CompareAsync(
        TestRun run, Format.Section section, string subject, string path)
    {
        var edits = $"strip{section.Name}";
        var text = Comparison.WithLineEnds(run, section, Comparison.AsText(run, section, section.Compact));
        var expected = Comparison.Chomped(section, text);
        if (StreamedComparison.Applies(run, expected, edits))
        {
            return StreamedComparison.Compare(run, section, subject, expected, path);
        }
        var written = Comparison.AsText(run, section, StreamCheck.WithoutBuildNotes(run, Comparison.ReadOutput(path)));
        var actual = await LineFilters.ApplyAsync(run, edits, written);
        return Comparison.Compare(
            run, section, subject, expected, actual, File.Exists(path) ? "" : "There is no such file.\n");
    }
}
