using System.IO.Enumeration;
using RunTests.Format;

namespace RunTests.Engine.Suites;

/// <summary>Finds files that hold a test, and that no suite takes because of their name or place.</summary>
internal static class StrayFiles
{
    /// <summary>A folder may hold any amount of other data.</summary>
    private const int MostOpened = 500;

    private const int MostDepth = 3;

    /// <summary>
    /// The endings of editors' copies, and of the templates, scripts and pages that may quote a test.
    /// </summary>
    private static readonly string[] s_innocent =
        ["~", "#", ".orig", ".rej", ".bak", ".old", ".swp", ".disabled", ".in", ".md", ".rst", ".py", ".pl", ".sh"];

    /// <summary>Any one or two of these may be from some other XML.</summary>
    private static readonly string[] s_tags = ["<testcase>", "<info>", "<keywords>", "<reply>", "<client>", "<verify>"];

    /// <summary>Whether the start of a file has the tags of a test.</summary>
    public static bool HoldsATest(string path)
    {
        const int start = 16 * 1024;
        try
        {
            // An empty file may be a named pipe, which would block whoever opens it.
            if (new FileInfo(path) is not { Exists: true, Length: > 0 })
            {
                return false;
            }
            using var file = File.OpenHandle(path, share: FileShare.ReadWrite);
            var bytes = new byte[start];
            var text = Latin1.Text(bytes.AsSpan(0, RandomAccess.Read(file, bytes, 0))).Replace("\0", "");
            return s_tags.Count(text.Contains) >= 3;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or NotSupportedException)
        {
            return false;
        }
    }

    /// <summary>
    /// The tests in a folder whose names are not <c>testN</c>, apart from the copies that editors leave.
    /// </summary>
    public static IEnumerable<string> Misnamed(string folder) =>
        Search(folder, depth: 0, name => Suite.NumberIn(name) is null);

    /// <summary>The tests in and below a folder, whatever their names.</summary>
    public static IEnumerable<string> Below(string folder) => Search(folder, MostDepth, _ => true);

    public static string Explain(string path) => Suite.NumberIn(Path.GetFileName(path)) is null
        ? $"{path} is not run: a test's file is named testN, with no leading zero and no extension"
        : $"{path} is not run: its folder is not listed in a {FolderList.FileName} file";

    private static IEnumerable<string> Search(string folder, int depth, Func<ReadOnlySpan<char>, bool> wanted)
    {
        var options = new EnumerationOptions { RecurseSubdirectories = depth > 0, MaxRecursionDepth = depth };
        var files = new FileSystemEnumerable<string>(folder, (ref entry) => entry.ToSpecifiedFullPath(), options)
        {
            ShouldIncludePredicate = (ref entry) => wanted(entry.FileName) && !entry.IsDirectory,
        };
        return files.Where(path => !s_innocent.Any(end => path.EndsWith(end, StringComparison.Ordinal)))
            .Take(MostOpened).Order(StringComparer.Ordinal).Where(HoldsATest);
    }
}
