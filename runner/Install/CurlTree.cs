using RunTests.Engine;
using RunTests.Engine.Suites;

namespace RunTests.Runner.Install;

/// <summary>Finds the <c>runtests.pl</c> that the test targets of a curl source or build tree call.</summary>
internal static class CurlTree
{
    private const string Script = "runtests.pl";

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
        return CurlBuild.SourcesOf(top).Select(source => Path.Join(source, "tests", Script))
            .Prepend(Path.Join(full, Script))
            .FirstOrDefault(File.Exists)
            ?? throw new UsageException($"{full} is not a source or build tree of curl: it leads to no tests/{Script}");
    }
}
