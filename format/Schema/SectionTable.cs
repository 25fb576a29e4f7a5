namespace RunTests.Format.Schema;

/// <summary>Every section that a test may hold. Parsing, "did you mean" and <c>--check</c> all read this.</summary>
public sealed class SectionTable(IReadOnlyList<SectionRule> rows)
{
    private readonly ILookup<string, SectionRule> _byStem = rows.ToLookup(rule => Stem(rule.Name));

    public static IReadOnlyList<string> Groups { get; } =
    [
        "info", "reply", ProxyReplySections.Group, "client", "verify",
    ];

    /// <summary>All but the sections that the runner's own checks bring with them.</summary>
    public static SectionTable Standard { get; } = new(
    [
        .. CurlSections.Rows,
        .. ProxyReplySections.Rows,
        .. FixtureSections.Rows,
    ]);

    public IReadOnlyList<SectionRule> Rows => rows;

    public SectionTable With(IEnumerable<SectionRule> more) => new([.. rows, .. more]);

    /// <summary>The rules for a name, in whichever group.</summary>
    public IEnumerable<SectionRule> Named(string name) => _byStem[Stem(name)].Where(rule => rule.Matches(name));

    public SectionRule? Find(string group, string name) => Named(name).FirstOrDefault(rule => rule.Group == group);

    private static string Stem(string name) => name.TrimEnd('0', '1', '2', '3', '4', '5', '6', '7', '8', '9');
}
