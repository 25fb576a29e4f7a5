namespace RunTests.Format.Fixtures;

/// <summary>Two files that a line of <c>&lt;identical&gt;</c> wants to hold the same bytes.</summary>
public sealed record FilePair(string Original, string Copy, SourceLine Line)
{
    private const string Hint =
        "write ORIGINAL COPY; the copy may be a range such as out[1-5], "
        + "and then the original may be one of the same length";

    public static List<FilePair> In(Section section) =>
        [.. Statements.Read(section, Hint, Read).SelectMany(pairs => pairs)];

    private static IEnumerable<FilePair>? Read(string[] words, SourceLine line) =>
        words.Select(FileNames.Expand).ToArray() is [{ } originals, { } copies]
            && (originals.Length == 1 || originals.Length == copies.Length)
            ? copies.Select((copy, index) => new FilePair(originals[index % originals.Length], copy, line))
            : null;
}
