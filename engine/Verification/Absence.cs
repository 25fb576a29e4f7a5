using RunTests.Engine.Extension;

namespace RunTests.Engine.Verification;

/// <summary>Doubts a check that held because a file is absent, when nothing could have made that file.</summary>
internal static class Absence
{
    /// <param name="name">The path as the test has it.</param>
    public static void Doubt(TestRun run, string section, string name)
    {
        var slash = name.LastIndexOf('/');
        if (slash <= 0 || Directory.Exists(run.Workspace.Resolve(name[..slash])))
        {
            return;
        }

        // A test may be about the command not making the folder either.
        var folder = name[..slash];
        var client = run.Test.Sections.Where(other => other.Group == "client").SelectMany(other => other.Lines);
        if (!client.Any(line => line.Text.Contains(folder, StringComparison.Ordinal)))
        {
            run.Warnings.Add(
                $"<{section}> cannot fail for {name}: there is no folder {folder}, and <client> never names it");
        }
    }
}
