using System.Text.RegularExpressions;
using RunTests.Format;
using RunTests.Format.Dialects;

namespace RunTests.Engine.Suites;

/// <summary>One test whose file is named on the command line.</summary>
/// <param name="home">The suite of the file's folder, which tells the dialect.</param>
internal sealed partial class NamedFile(int own, string path, FolderSuite home) : Suite(home.SourceName, null)
{
    public override string Folder => home.Folder;

    public override string? GuardedFolder => null;

    public override string Description => path;

    /// <summary>The file that a word names, alone or before <c>:name=value</c>; null for any other word.</summary>
    /// <exception cref="UsageException">The word is plainly a path, and no file is there.</exception>
    public static string? PathIn(string word)
    {
        var path = Variant().Replace(word, "");
        if (path is "" or ['!' or '~', ..] || !path.AsSpan().ContainsAnyExceptInRange('0', '9'))
        {
            return null;
        }

        // A keyword such as HTTP/2 has a slash too, and one such as "log" may be the name of some file.
        var plainly = path.StartsWith("./", StringComparison.Ordinal)
            || path.StartsWith("../", StringComparison.Ordinal)
            || Path.IsPathRooted(path) || NumberIn(Path.GetFileName(path)) is not null;
        return File.Exists(path) ? plainly || StrayFiles.HoldsATest(path) ? path : null
            : !plainly || NumberIn(path) is not null ? null
            : Directory.Exists(path)
                ? throw new UsageException($"{path} is a folder; name a suite with -o TESTDIR={path}")
            : throw new UsageException($"the test file {path} does not exist");
    }

    /// <summary>The number in a file's name, as in <c>test7</c> or <c>07-redirect.xml</c>.</summary>
    public static int? NumberOf(string path) =>
        Digits().Match(Path.GetFileName(path)) is { Success: true } digits ? int.Parse(digits.ValueSpan) : null;

    public override bool Contains(int number) => number == own;

    public override string PathOf(int number) => path;

    public override TestFile Read(int number) => TestFile.Load(number, path);

    public override Dialect DialectOf(TestFile file) => home.DialectOf(file);

    public override string Resolve(string word) => Variant().Replace(word, "") == path
        ? $"{own}{word[path.Length..]}"
        : word;

    protected override IEnumerable<int> ListNumbers() => [own];

    protected override Dialect DeclaredDialect() => home.Dialect;

    [GeneratedRegex(@":\w+=.*\z")]
    private static partial Regex Variant();

    [GeneratedRegex(@"(?<=\A(?i:test)?[-_]?)[0-9]{1,9}")]
    private static partial Regex Digits();
}
