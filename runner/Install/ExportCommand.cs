using RunTests.Engine;
using RunTests.Engine.Client;
using RunTests.Engine.Suites;
using RunTests.Runner.Commands;
using RunTests.Servers.Programs;

namespace RunTests.Runner.Install;

/// <summary>
/// <c>--export</c>: writes the bundled tests and profiles out, as a suite that can be read, changed and run.
/// </summary>
internal static class ExportCommand
{
    private const string Profiles = "profiles/";

    public static async Task<int> RunAsync(string folder)
    {
        var tests = BundledFiles.Under(BundledSuite.Prefix)
            .Select(name => (Name: name, Content: BundledFiles.Read(BundledSuite.Prefix + name)!)).ToList();
        var servers = typeof(ProgramProfile).Assembly;
        var profiles = BundledFiles.Under(Profiles, servers)
            .Select(name => (Name: Profiles + name, Content: BundledFiles.Read(Profiles + name, servers)!)).ToList();
        var files = tests.Concat(profiles).Select(file => (Path: Path.Join(folder, file.Name), file.Content)).ToList();
        if (folder.Length == 0 || files.Select(file => file.Path).FirstOrDefault(Path.Exists) is not null)
        {
            throw new UsageException(
                $"'{folder}' cannot take the files without losing some, so nothing was written; name a new folder");
        }
        foreach (var (path, content) in files)
        {
            await InitCommand.CreateAsync(path, content);
        }
        await using var output = StandardOutput.Open();
        output.WriteLine(
            $"Wrote {new BundledSuite(null).Numbers.Count} tests to {folder}, "
            + $"and the profiles to {Path.Join(folder, "profiles")}");
        output.WriteLine($"Run them with: runtests -o {ShellWords.Quote($"TESTDIR={folder}")}");
        return ExitCode.Success;
    }
}
