using RunTests.Format;
using RunTests.Servers.Hosting;
using RunTests.Servers.Processes;

namespace RunTests.Servers.Programs;

/// <summary>Finds the program that a profile is about.</summary>
public static class ProgramLocator
{
    // Servers live here, and an ordinary user's PATH leaves these out.
    private static readonly string[] s_serverFolders = ["/usr/local/sbin", "/usr/sbin", "/sbin", "/opt/homebrew/sbin"];

    /// <summary>Its absolute path; null if it is not installed, or the profile names none.</summary>
    public static string? Find(ProgramProfile profile, RunContext run) =>
        Names(profile, run)
            .Select(name => ProgramSearch.Find(
                name, [.. ProgramSearch.Folders(run.Environment), .. s_serverFolders], run.StartDirectory))
            .FirstOrDefault(path => path is not null);

    /// <summary>Its absolute path; empty if the profile names none.</summary>
    /// <exception cref="ServerUnavailableException">It is not installed. The reason names the package.</exception>
    /// <exception cref="ServerStartException">The user gave a path, and no program is there.</exception>
    public static string Require(ProgramProfile profile, RunContext run)
    {
        if (Override(profile, run) is { Length: > 0 } given)
        {
            return Find(profile, run)
                ?? throw new ServerStartException(
                    $"{profile.Entry("override")!.Value} names {given}, which is not installed");
        }
        var package = profile.Entry("package") is { } entry ? $" (Debian package {entry.Value})" : "";
        return Names(profile, run) is [var name, ..]
            ? Find(profile, run) ?? throw new ServerUnavailableException($"{name} is not installed{package}")
            : "";
    }

    private static string[] Names(ProgramProfile profile, RunContext run) =>
        Override(profile, run) is { Length: > 0 } given
            ? [given]
            : [.. profile.Words("program").Select(Latin1.ToSystem)];

    private static string Override(ProgramProfile profile, RunContext run) =>
        profile.Entry("override")?.Value is { } name
            ? run.Options.GetValueOrDefault(name) ?? Latin1.ToSystem(run.Environment.GetValueOrDefault(name, ""))
            : "";
}
