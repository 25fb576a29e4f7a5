using RunTests.Format.Dialects;

namespace RunTests.Format;

/// <summary>A parsed test.</summary>
public sealed class TestCase(
    int number, string path, Dialect dialect, IReadOnlyList<Section> sections, IReadOnlyList<Diagnostic> diagnostics)
{
    public int Number { get; } = number;

    public string Path { get; } = path;

    public Dialect Dialect { get; } = dialect;

    /// <summary>The sections that count, in file order.</summary>
    public IReadOnlyList<Section> Sections { get; } = sections;

    public IReadOnlyList<Diagnostic> Diagnostics { get; } = diagnostics;

    /// <summary>The large bodies that the sections' lines only stand for.</summary>
    public Bulks Bulks { get; init; } = new();

    /// <summary>The values of the instance that it was read for.</summary>
    public Parameters Parameters { get; init; } = Parameters.None;

    public string Name => Entries("client", "name").FirstOrDefault() ?? "";

    public IEnumerable<string> Keywords => Entries("info", "keywords");

    /// <summary>The tool that a keyword stands for, in the dialects where one does.</summary>
    public string? ImpliedTool => Keywords.Select(Dialect.ToolPrefix).OfType<string>().FirstOrDefault() is { } prefix
        ? $"{prefix}{Number}"
        : null;

    public Section? Find(string group, string name)
    {
        foreach (var section in Sections)
        {
            if (section.Name == name && section.Group == group)
            {
                return section;
            }
        }
        return null;
    }

    public IEnumerable<Section> FindAll(string group, string name) =>
        Sections.Where(section => section.Name == name && section.Group == group);

    /// <summary>The trimmed, non-blank lines of a section; none if the test lacks it.</summary>
    public IEnumerable<string> Entries(string group, string name) =>
        Find(group, name)?.Entries.Select(line => line.Text) ?? [];

    /// <summary>
    /// What a server sends for a section of <c>&lt;reply&gt;</c>: decoded, with <c>crlf</c> and
    /// <c>nonewline</c> applied. Empty if the test lacks the section.
    /// </summary>
    public string Reply(string name) =>
        Find("reply", name) is { } section && !section.Has("nonewline")
            ? section.Text
            : Bulks.Expand(CompactReply(name));

    /// <summary>As <see cref="Reply"/>, in pieces, so that a large body is not copied. None of them is empty.</summary>
    public List<ReadOnlyMemory<byte>> ReplyPieces(string name) =>
        [.. Bulks.Pieces(CompactReply(name)).Where(piece => !piece.IsEmpty)];

    private string CompactReply(string name) => Find("reply", name) switch
    {
        null => "",
        var section when section.Has("nonewline") => LineEnds.Chomp(section.Compact),
        var section => section.Compact,
    };
}
