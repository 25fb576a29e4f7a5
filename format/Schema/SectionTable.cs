namespace RunTests.Format.Schema;

/// <summary>Every section that a test may hold. Parsing, "did you mean" and <c>--check</c> all read this.</summary>
public static class SectionTable
{
    public static IReadOnlyList<string> Groups { get; } = ["info", "reply", ProxyReplySections.Group, "client", "verify"];

    public static IReadOnlyList<SectionRule> Rows { get; } =
    [
        .. CurlSections.Rows,
        .. ProxySections.Rows,
        .. ProxyReplySections.Rows,
        .. FixtureSections.Rows,
    ];

    private static readonly ILookup<string, SectionRule> s_byStem = Rows.ToLookup(rule => Stem(rule.Name));

    /// <summary>The rules for a name, in whichever group.</summary>
    public static IEnumerable<SectionRule> Named(string name) => s_byStem[Stem(name)].Where(rule => rule.Matches(name));

    public static SectionRule? Find(string group, string name) => Named(name).FirstOrDefault(rule => rule.Group == group);

    private static string Stem(string name) => name.TrimEnd('0', '1', '2', '3', '4', '5', '6', '7', '8', '9');
}
