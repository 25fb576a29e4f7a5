namespace RunTests.Format.Fixtures;

/// <summary>A file that a line of <c>&lt;generate&gt;</c> asks for.</summary>
public sealed record GeneratedFile(string Name, long Size, SourceLine Line)
{
    private const long Largest = 64L << 30;

    private static readonly string s_hint =
        "write FILE SIZE, as in %DOCROOT/part[1-3] 10M; "
        + $"the limits are {Largest >> 30}G a file and {FileNames.MostInRange} files a range";

    public static List<GeneratedFile> In(Section section) =>
        [.. Statements.Read(section, s_hint, Read).SelectMany(files => files)];

    private static IEnumerable<GeneratedFile>? Read(string[] words, SourceLine line) =>
        words is [var name, var amount] && Quantities.Size(amount) is { } size and <= Largest
            ? FileNames.Expand(name)?.Select(each => new GeneratedFile(each, size, line))
            : null;
}
