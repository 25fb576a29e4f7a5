using RunTests.Engine;

namespace RunTests.Runner.Install;

/// <summary>Finds the <c>runtests.pl</c> that the test targets of a curl source or build tree call.</summary>
internal static class CurlTree
{
    private const string Script = "runtests.pl";

    /// <summary>Where each build system notes the folder of the sources.</summary>
    private static readonly (string File, string Key)[] s_pointers =
    [
        ("CMakeCache.txt", "CURL_SOURCE_DIR:STATIC="),
        ("Makefile", "top_srcdir = "),
    ];

    /// <param name="folder">The top of a source or build tree, or its <c>tests</c> folder.</param>
    /// <exception cref="UsageException">It is neither.</exception>
    public static string FindScript(string folder)
    {
        var full = Path.TrimEndingDirectorySeparator(Path.GetFullPath(folder));
        if (!Directory.Exists(full))
        {
            throw new UsageException($"the folder {folder} does not exist");
        }
        var top = Path.GetFileName(full) == "tests" ? Path.GetDirectoryName(full)! : full;
        return SourcesOf(top).Select(source => Path.Join(source, "tests", Script))
            .Prepend(Path.Join(full, Script))
            .FirstOrDefault(File.Exists)
            ?? throw new UsageException($"{full} is not a source or build tree of curl: it leads to no tests/{Script}");
    }

    private static IEnumerable<string> SourcesOf(string top)
    {
        yield return top;
        foreach (var (name, key) in s_pointers)
        {
            var file = Path.Join(top, name);
            var lines = File.Exists(file) ? File.ReadLines(file) : [];
            if (lines.FirstOrDefault(line => line.StartsWith(key, StringComparison.Ordinal)) is { } found)
            {
                yield return Path.GetFullPath(found[key.Length..].Trim(), top);
            }
        }
    }
}
