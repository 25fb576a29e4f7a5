using RunTests.Servers.Hosting;

namespace RunTests.Servers.Programs;

/// <summary>
/// Folders for programs. Started by root, many serve as an unprivileged user, who must be able to reach their files.
/// </summary>
public static class ScratchFolders
{
    /// <summary>Makes a new folder in the run's scratch folder.</summary>
    public static string Create(RunContext run, string name)
    {
        var plain = string.Concat(name.Where(char.IsAsciiLetterOrDigit).Take(16));
        var folder = Directory.CreateDirectory(
            Path.Join(run.ScratchDirectory, $"{plain}-{Guid.NewGuid().ToString("N")[..8]}")).FullName;

        // The umask may have taken these from the scratch folder.
        Grant(run.ScratchDirectory, UnixFileMode.GroupExecute | UnixFileMode.OtherExecute);
        Publish(folder);
        return folder;
    }

    /// <summary>Lets that user read a file, or a folder and all in it, whatever the umask.</summary>
    public static void Publish(string path)
    {
        if (!Environment.IsPrivilegedProcess || new FileInfo(path).LinkTarget is not null)
        {
            return;
        }
        var isFolder = Directory.Exists(path);
        var search = isFolder ? UnixFileMode.GroupExecute | UnixFileMode.OtherExecute : 0;
        Grant(path, UnixFileMode.GroupRead | UnixFileMode.OtherRead | search);
        foreach (var entry in isFolder ? Directory.GetFileSystemEntries(path) : [])
        {
            Publish(entry);
        }
    }

    /// <summary>Removes a folder early, so that a long run does not fill the disk.</summary>
    public static void Discard(string folder)
    {
        try
        {
            Directory.Delete(folder, recursive: true);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // What is left goes with the scratch folder.
        }
    }

    private static void Grant(string path, UnixFileMode rights)
    {
        if (Environment.IsPrivilegedProcess && !OperatingSystem.IsWindows())
        {
            File.SetUnixFileMode(path, File.GetUnixFileMode(path) | rights);
        }
    }
}
