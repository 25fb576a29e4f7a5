using System.Collections.Concurrent;
using RunTests.Format;
using RunTests.Servers.Hosting;

namespace RunTests.Engine.Logs;

/// <summary>
/// Tests put paths into command lines and URLs without quoting. So a path with a space or another
/// special character is given to them as a symbolic link whose own name has none.
/// </summary>
internal sealed class PlainPaths(string startDirectory, string scratchDirectory)
{
    private readonly ConcurrentDictionary<string, Lazy<string>> _links = new();
    private int _made;

    public static bool IsPlain(string path) => path.All(IsPlain);

    /// <summary>A path from the start folder, in a plain form that works from a test's working folder.</summary>
    public string For(string path, Workspace workspace)
    {
        var asGiven = (workspace.WorkingDirectory == startDirectory && IsPlain(path))
            || (path is not ("." or "..") && path == Path.GetFileName(path) && !Path.Exists(path));
        return asGiven ? Latin1.FromSystem(path) : Absolute(path);
    }

    public string Absolute(string path)
    {
        var full = Path.TrimEndingDirectorySeparator(Path.GetFullPath(path, startDirectory));
        if (OperatingSystem.IsWindows() || IsPlain(full))
        {
            return Latin1.FromSystem(full.Replace(Path.DirectorySeparatorChar, '/'));
        }
        var lastOdd = Array.FindLastIndex(full.ToCharArray(), c => !IsPlain(c));
        var end = full.IndexOf('/', lastOdd) is var slash and >= 0 ? slash : full.Length;
        return _links.GetOrAdd(full[..end], target => new Lazy<string>(() => Link(target))).Value + full[end..];
    }

    private static bool IsPlain(char c) => char.IsAsciiLetterOrDigit(c) || c is '/' or '.' or '_' or '-';

    private string Link(string target) =>
        File.CreateSymbolicLink(Path.Join(scratchDirectory, $"path{Interlocked.Increment(ref _made)}"), target).FullName;
}
