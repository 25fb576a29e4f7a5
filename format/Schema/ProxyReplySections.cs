namespace RunTests.Format.Schema;

/// <summary>
/// <c>&lt;proxy-reply&gt;</c>: what the client is to receive when a proxy is in between. Each section stands in for its
/// namesake in <c>&lt;reply&gt;</c>, in the check only.
/// </summary>
public static class ProxyReplySections
{
    public const string Group = "proxy-reply";

    internal static SectionRule[] Rows { get; } =
    [
        CurlSections.Rows.First(rule => rule.Name == "data") with { Group = Group, IsCheck = true },
        CurlSections.Rows.First(rule => rule.Name == "datacheck") with { Group = Group },
    ];

    /// <summary>Why the data check would pass over a section of this group; null if it would not.</summary>
    internal static (Severity, string Reason, string Hint)? WhyUnused(TestCase test, Section section) =>
        (section.Name, test.Find("reply", "datacheck") is not null) switch
        {
            ("data", true) when !section.IsEmpty =>
                (Severity.Warning, "<reply> has a <datacheck>", "rename this one to <datacheck>"),
            ("data", _) => null,
            var (name, _) when !name.StartsWith("datacheck", StringComparison.Ordinal) =>
                (Severity.Lint, "servers reply from <reply> only", "put all that the client receives into <data>"),
            (_, false) => (Severity.Warning, "<reply> has no <datacheck>", "rename this one to <data>"),
            _ => null,
        };
}
