namespace RunTests.Engine.Suites;

/// <summary>Knows a build tree of curl, and where it has its sources.</summary>
internal static class CurlBuild
{
    /// <summary>Where each build system notes the folder of the sources.</summary>
    private static readonly (string File, string Key)[] s_pointers =
    [
        ("CMakeCache.txt", "CURL_SOURCE_DIR:STATIC="),
        ("CMakeCache.txt", "CMAKE_HOME_DIRECTORY:INTERNAL="),
        ("Makefile", "top_srcdir = "),
    ];

    /// <summary>Whether the current folder is the <c>tests</c> folder of a build.</summary>
    public static bool IsHere => File.Exists("configurehelp.pm") || File.Exists("../lib/curl_config.h");

    /// <summary>Whether the current folder is the top of curl's sources, or of a build.</summary>
    public static bool IsBelow => File.Exists("tests/configurehelp.pm") || File.Exists("include/curl/curlver.h");

    /// <summary>The folders that may hold the sources of the build at <paramref name="top"/>, itself first.</summary>
    public static IEnumerable<string> SourcesOf(string top)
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
