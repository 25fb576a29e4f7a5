using RunTests.Engine;
using RunTests.Runner.Commands;
using RunTests.Runner.Options;

namespace RunTests.Runner.Install;

/// <summary><c>--init</c>: writes the files of <c>data/init</c>, a suite and a target profile to start from.</summary>
internal static class InitCommand
{
    private const string Prefix = "init/";

    public static async Task<int> RunAsync(Settings settings)
    {
        var folder = settings.Words switch
        {
            [] => "",
            [not ['-', ..] and var named] => named,
            _ => throw new UsageException($"--init takes one folder or none, not '{string.Join(' ', settings.Words)}'"),
        };
        var files = BundledFiles.Under(Prefix)
            .Order(StringComparer.Ordinal)
            .Select(name => (Name: name, Path: Path.Join(folder, name)))
            .ToList();
        if (files.Select(file => file.Path).FirstOrDefault(Path.Exists) is { } taken)
        {
            throw new UsageException(
                $"{taken} exists, so nothing was written; name another folder: runtests --init FOLDER");
        }
        await using var output = StandardOutput.Open();
        foreach (var (name, path) in files)
        {
            await CreateAsync(path, BundledFiles.Read(Prefix + name)!);
            output.WriteLine($"Wrote {path}");
        }
        output.WriteLine($"\nNext{(folder.Length > 0 ? $", in {folder}" : "")}:");
        output.WriteLine("  runtests -n                            run the suite");
        output.WriteLine("  runtests -n --target my-proxy.profile  run its proxy test against the profile");
        return ExitCode.Success;
    }

    /// <summary>Fails rather than overwrite a file that has appeared since the check.</summary>
    public static async Task CreateAsync(string path, byte[] content)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!);
        await using var file = new FileStream(path, FileMode.CreateNew);
        await file.WriteAsync(content);
    }
}
