using RunTests.Format.Dialects;

namespace RunTests.Engine.Suites;

/// <summary>What the command line says about the suite.</summary>
/// <param name="Folder"><c>-o TESTDIR</c>.</param>
/// <param name="Source"><c>-o srcdir</c>.</param>
internal sealed record SuiteOptions(string? Folder, string? Source, Dialect? Dialect);

/// <summary>Decides which suite a command line means.</summary>
internal static class SuiteLocator
{
    public static Suite Locate(SuiteOptions options)
    {
        var source = options.Source ?? (Environment.GetEnvironmentVariable("srcdir") is { Length: > 0 } named ? named : null);
        if ((options.Folder ?? (source is null ? null : Path.Join(source, "data"))) is { } folder)
        {
            var parent = Path.GetDirectoryName(Path.TrimEndingDirectorySeparator(folder));
            return Directory.Exists(folder)
                ? new FolderSuite(folder, source ?? (string.IsNullOrEmpty(parent) ? "." : parent), options.Dialect)
                : throw new UsageException($"the suite's folder {folder} does not exist");
        }

        // Many projects have a data folder. It is a suite only if it holds a test.
        var local = new FolderSuite("data", ".", options.Dialect);
        return local.HoldsATest() ? local : new BundledSuite(options.Dialect);
    }
}
