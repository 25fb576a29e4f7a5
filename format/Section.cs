namespace RunTests.Format;

/// <summary>One tagged block of a test, such as <c>&lt;data1&gt;</c> in the group <c>reply</c>.</summary>
public sealed class Section(
    string path, string group, Tag tag, SourceLine opening, IReadOnlyList<SourceLine> lines, Bulks? bulks = null)
{
    private string? _compact;
    private string? _text;

    public string Group { get; } = group;

    public string Name => tag.Name;

    public IReadOnlyDictionary<string, string> Attributes => tag.Attributes;

    /// <summary>The line that holds the opening tag.</summary>
    public SourceLine Opening { get; } = opening;

    public IReadOnlyList<SourceLine> Lines { get; } = lines;

    public bool IsEmpty => Lines.Count == 0;

    /// <summary>The content as written, decoded if the tag says <c>base64</c> or <c>hex</c>.</summary>
    public string Text => _text ??= bulks?.Expand(Compact) ?? Compact;

    /// <summary>As <see cref="Text"/>, but a large body is only stood for, as <see cref="Bulks"/> describes.</summary>
    public string Compact => _compact ??= SectionEncoding.Decode(this);

    /// <summary>The lines that are not blank, without surrounding white space.</summary>
    public IEnumerable<SourceLine> Entries =>
        Lines.Select(line => line with { Text = line.Text.Trim(' ', '\t', '\r', '\n') })
            .Where(line => line.Text.Length > 0);

    public string? Attribute(string name) => Attributes.GetValueOrDefault(name);

    /// <summary>Whether a yes/no attribute is on. As in curl's runner, any value but "" and "0" is.</summary>
    public bool Has(string name) => Attribute(name) is not (null or "" or "0");

    /// <summary>A finding at the given line of this section, or else at its opening tag.</summary>
    public Diagnostic Diagnose(Severity severity, string message, string hint, SourceLine? at = null) =>
        new(severity, path, (at ?? Opening).Number, message, hint, (at ?? Opening).Text);

    public TestFormatException Error(string message, string hint, SourceLine? at = null) =>
        new(Diagnose(Severity.Error, message, hint, at));
}
