using System.IO.Enumeration;
using RunTests.Format;
using RunTests.Format.Dialects;

namespace RunTests.Engine.Suites;

/// <summary>A suite in a folder.</summary>
internal sealed class FolderSuite(string folder, string sourceName, Dialect? dialect) : Suite(sourceName, dialect)
{
    private readonly Lazy<Dictionary<int, string>?> _listed = new(() => FolderList.Tests(folder));

    public override string Folder => folder;

    public bool HoldsATest() => Directory.Exists(folder) && ListNumbers().Any();

    public override bool Contains(int number) => File.Exists(PathOf(number));

    public override string PathOf(int number) =>
        _listed.Value?.GetValueOrDefault(number) ?? Path.Join(folder, $"test{number}");

    public override TestFile Read(int number) => TestFile.Load(number, PathOf(number));

    public override TestFile? ReadDisabled()
    {
        var path = Path.Join(folder, "DISABLED");
        return File.Exists(path) ? TestFile.DecodeList(path, TestFile.ReadBounded(path)) : null;
    }

    public override IEnumerable<string> Strays() =>
        FolderList.Folders(folder).SelectMany(StrayFiles.Misnamed).Select(StrayFiles.Explain);

    protected override IEnumerable<int> ListNumbers() => _listed.Value?.Keys.AsEnumerable()
        ?? new FileSystemEnumerable<int>(folder, (ref entry) => NumberIn(entry.FileName)!.Value)
        {
            ShouldIncludePredicate = (ref entry) => NumberIn(entry.FileName) is not null && !entry.IsDirectory,
        };

    /// <summary>A suite inside a curl source tree is of that tree's release.</summary>
    protected override Dialect? DeclaredDialect()
    {
        var header = Path.Join(folder, "../../include/curl/curlver.h");
        return File.Exists(header) ? DialectGuess.FromVersionHeader(File.ReadAllText(header)) : null;
    }
}
