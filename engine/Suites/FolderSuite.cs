using Microsoft.Extensions.FileSystemGlobbing;
using Microsoft.Extensions.FileSystemGlobbing.Abstractions;
using RunTests.Format;
using RunTests.Format.Dialects;

namespace RunTests.Engine.Suites;

/// <summary>A suite in a folder.</summary>
internal sealed class FolderSuite(string folder, string sourceName, Dialect? dialect) : Suite(sourceName, dialect)
{
    private readonly Lazy<Dictionary<int, string>?> _listed = new(() => FolderList.Tests(folder));

    public override string Folder => folder;

    public bool HoldsATest() => Directory.Exists(folder)
        && (_listed.Value is { Count: > 0 } || Directory.EnumerateFiles(folder, "test*").Any(path => NumberIn(Path.GetFileName(path)) is not null));

    public override bool Contains(int number) => File.Exists(PathOf(number));

    public override string PathOf(int number) =>
        _listed.Value?.GetValueOrDefault(number) ?? Path.Join(folder, $"test{number}");

    public override TestFile Read(int number) => TestFile.Load(number, PathOf(number));

    public override TestFile? ReadDisabled()
    {
        var path = Path.Join(folder, "DISABLED");
        return File.Exists(path) ? TestFile.DecodeList(path, TestFile.ReadBounded(path)) : null;
    }

    protected override IEnumerable<string> FileNames() => _listed.Value?.Keys.Select(number => $"test{number}")
        ?? new Matcher(StringComparison.Ordinal).AddInclude("test*").Execute(new DirectoryInfoWrapper(new DirectoryInfo(folder))).Files.Select(file => file.Path);

    /// <summary>A suite inside a curl source tree is of that tree's release.</summary>
    protected override Dialect? DeclaredDialect()
    {
        var header = Path.Join(folder, "../../include/curl/curlver.h");
        return File.Exists(header) ? DialectGuess.FromVersionHeader(File.ReadAllText(header)) : null;
    }
}
