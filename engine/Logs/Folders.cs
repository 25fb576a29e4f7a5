using System.IO.Enumeration;

namespace RunTests.Engine.Logs;

/// <summary>Looks after the runner's own folders. Links are removed, never followed.</summary>
internal static class Folders
{
    private static readonly EnumerationOptions s_everything = new()
    {
        AttributesToSkip = 0,
        IgnoreInaccessible = false,
    };

    public static IEnumerable<string> Names(string folder) =>
        Directory.EnumerateFileSystemEntries(folder, "*", s_everything).Select(path => Path.GetFileName(path));

    public static void Empty(string folder, Func<string, bool> keep)
    {
        // The listing already says which entries are plain files, and asking again for each is costly.
        var entries = new FileSystemEnumerable<(string Name, bool IsFolder)>(
            folder, (ref entry) => (entry.FileName.ToString(), entry.IsDirectory), s_everything);
        foreach (var (name, isFolder) in entries.Where(entry => !keep(entry.Name)).ToList())
        {
            Action<string> remove = isFolder ? Remove : File.Delete;
            remove(Path.Join(folder, name));
        }
    }

    /// <summary>A program whose output came out wrong may only have had no room for it.</summary>
    /// <exception cref="IOException">The folder's disk is full.</exception>
    public static void RequireSpace(string folder)
    {
        const int block = 4096;
        using var probe = new FileStream(
            Path.Join(folder, $"probe-{Guid.NewGuid():N}"), FileMode.Create, FileAccess.Write, FileShare.None,
            bufferSize: 0, FileOptions.DeleteOnClose);
        probe.Write(new byte[block]);
    }

    public static void Remove(string path)
    {
        var entry = new DirectoryInfo(path);
        if (!entry.Exists || (entry.Attributes.HasFlag(FileAttributes.ReparsePoint) && !OperatingSystem.IsWindows()))
        {
            File.Delete(path);
            return;
        }
        if (!OperatingSystem.IsWindows())
        {
            // Tests make folders that cannot be written to.
            entry.UnixFileMode |= UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute;
            Empty(path, _ => false);
        }
        entry.Delete(recursive: true);
    }
}
