using RunTests.Format.Dialects;

namespace RunTests.Engine.Suites;

/// <summary>What the command line says about the suite.</summary>
/// <param name="Folder"><c>-o TESTDIR</c>.</param>
/// <param name="Source"><c>-o srcdir</c>.</param>
internal sealed record SuiteOptions(string? Folder, string? Source, Dialect? Dialect)
{
    public bool Bundled { get; init; }

    /// <summary>The selection, which may name files.</summary>
    public IReadOnlyList<string> Words { get; init; } = [];

    /// <summary>The program was started under the name of curl's runner.</summary>
    public Func<bool> StandsInForCurls { get; init; } = () => false;
}

/// <summary>
/// Decides which suite a command line means. It never takes the bundled one where the user has another in mind.
/// </summary>
internal static class SuiteLocator
{
    private const string WayOut = "or give --bundled to run the bundled suite";

    public static Suite Locate(SuiteOptions options)
    {
        if (options.Source is null && Environment.GetEnvironmentVariable("srcdir") is { Length: > 0 } source)
        {
            options = options with { Source = source };
        }
        List<string> files = [.. options.Words.Select(NamedFile.PathIn).OfType<string>().Distinct()];
        return files.Count == 0 ? Numbered(options) : WithFiles(files, options);
    }

    private static Suite Numbered(SuiteOptions options) => options switch
    {
        { Bundled: true, Folder: { } own } =>
            new LayeredSuite([In(own, options), new BundledSuite(options.Dialect)], $"{own} and bundled"),
        { Bundled: true } => new BundledSuite(options.Dialect),
        { Folder: { } folder } => In(folder, options),
        { Source: { } source } => In(Path.Join(source, "data"), options),
        _ => Unnamed(options),
    };

    private static FolderSuite In(string folder, SuiteOptions options)
    {
        var parent = Path.GetDirectoryName(Path.TrimEndingDirectorySeparator(folder));
        return Directory.Exists(folder)
            ? new FolderSuite(folder, options.Source ?? (string.IsNullOrEmpty(parent) ? "." : parent), options.Dialect)
            : throw new UsageException($"the suite's folder {folder} does not exist");
    }

    private static Suite Unnamed(SuiteOptions options)
    {
        // Many projects have a data folder. It is a suite only if it holds a test.
        var local = new FolderSuite("data", ".", options.Dialect);
        if (local.HoldsATest())
        {
            return local;
        }
        if (CurlBuild.IsHere || options.StandsInForCurls())
        {
            var sources = CurlBuild.SourcesOf(Path.GetFullPath("..")).Select(top => Path.Join(top, "tests"));
            return sources.Select(tests => new FolderSuite(Path.Join(tests, "data"), tests, options.Dialect))
                .FirstOrDefault(suite => suite.HoldsATest())
                ?? throw new UsageException(
                    $"cannot find curl's tests from here; set srcdir to the source's tests folder, {WayOut}");
        }
        if (CurlBuild.IsBelow)
        {
            throw new UsageException($"curl's tests run in the tests folder of its build; start there, {WayOut}");
        }
        if (Directory.Exists("data") && StrayFiles.Below("data").Take(3).ToList() is [var stray, .. var more])
        {
            var others = more.Count == 0 ? "" : $" (nor {string.Join(" and ", more)})";
            throw new UsageException($"{StrayFiles.Explain(stray)}{others}; mend that, {WayOut}");
        }
        return IsInsideASuite()
            ? throw new UsageException($"this folder holds tests; give -o TESTDIR=. to run them, {WayOut}")
            : new BundledSuite(options.Dialect);
    }

    private static bool IsInsideASuite() =>
        (File.Exists(FolderList.FileName) && StrayFiles.Below(".").Any())
        || Directory.EnumerateFiles(".", "test*", new EnumerationOptions())
            .Any(path => Suite.NumberIn(Path.GetFileName(path)) is not null && StrayFiles.HoldsATest(path));

    private static LayeredSuite WithFiles(List<string> files, SuiteOptions options)
    {
        FolderSuite HomeOf(string file) =>
            In(Path.GetDirectoryName(file) is { Length: > 0 } folder ? folder : ".", options);

        // Numbers beside the files are of the usual suite.
        var numbers = options.Words.Select(word => int.TryParse(word.Split(':')[0], out var number) ? number : -1)
            .ToHashSet();
        var usual = numbers.Max() >= 0 ? Numbered(options) : null;
        var taken = files.Select(NamedFile.NumberOf).OfType<int>().ToList();
        if (taken.Find(number => numbers.Contains(number) || taken.IndexOf(number) != taken.LastIndexOf(number))
            is var twice and > 0)
        {
            throw new UsageException($"two of the named tests have the number {twice}; run them one at a time");
        }
        using var free = Enumerable.Range(1, int.MaxValue)
            .Where(number => !taken.Contains(number) && !numbers.Contains(number) && usual?.Contains(number) != true)
            .GetEnumerator();
        List<Suite> layers =
        [
            .. files.Select(file =>
                new NamedFile(NamedFile.NumberOf(file) ?? (free.MoveNext() ? free.Current : 0), file, HomeOf(file))),
            .. usual is null ? Array.Empty<Suite>() : [usual],
        ];
        return new LayeredSuite(layers, string.Join(" and ", layers.Select(layer => layer.Description)));
    }
}
