using RunTests.Format;
using RunTests.Servers.Processes.Posix;

namespace RunTests.Servers.Processes;

/// <summary>Finds a program as a shell would. Names and results are system strings.</summary>
public static class ProgramSearch
{
    /// <summary>The absolute path of a program; null if there is none that may be run.</summary>
    /// <param name="name">
    /// With a slash it is a path from the working folder; without, it is looked up in the folders.
    /// </param>
    public static string? Find(string name, IEnumerable<string> folders, string workingDirectory)
    {
        var candidates = IsPath(name) ? [name] : folders.Select(folder => Path.Join(folder, name));
        return candidates.SelectMany(Spellings)
            .Select(path => Path.Combine(workingDirectory, path))
            .FirstOrDefault(IsProgram);
    }

    /// <summary>The folders of an environment's PATH, or the system's default ones.</summary>
    public static string[] Folders(IReadOnlyDictionary<string, string> environment)
    {
        var path = environment.GetValueOrDefault("PATH") ?? environment.GetValueOrDefault("Path");
        return path is null ? ["/usr/bin", "/bin"] : Latin1.ToSystem(path).Split(Path.PathSeparator);
    }

    public static bool IsPath(string name) => name.Contains('/') || name.Contains(Path.DirectorySeparatorChar);

    internal static IOException CannotStart(ProcessSpec spec, string reason) =>
        new($"cannot start {Latin1.ToSystem(spec.Arguments[0])}: {reason}");

    private static string[] Spellings(string path) => OperatingSystem.IsWindows() ? [path + ".exe", path] : [path];

    private static bool IsProgram(string path) =>
        (OperatingSystem.IsWindows() || Libc.Access(path, Libc.MayExecute) == 0) && File.Exists(path);
}
