using RunTests.Format;
using RunTests.Format.Schema;
using RunTests.Proxy.Scripts;
using RunTests.Proxy.Sites;

namespace RunTests.Proxy.Joining;

/// <summary>The sections for testing a proxy.</summary>
internal static class ProxySections
{
    public static SectionRule[] Rows(Func<Vocabulary> vocabulary) =>
    [
        new("info", "clause"),
        new("reply", "backend") { Validate = section => vocabulary().Language.ReadBackend(section) },
        new("client", "needs") { Validate = section => ReadNeeds(section, vocabulary()) },
        new("client", "config", "target", "place") { Repeatable = true },
        new("client", "raw") { Validate = section => vocabulary().Language.ReadClient(section) },
    ];

    private static void ReadNeeds(Section section, Vocabulary vocabulary)
    {
        foreach (var words in Words.Of(section))
        {
            words.OneOf(
                "something that a target can do",
                [.. vocabulary.Capabilities.Where(row => !row.IsSetup).Select(row => row.Name)]);
            words.End();
        }
    }
}
