using RunTests.Format;
using RunTests.Format.Schema;
using RunTests.Proxy.Scripts;
using RunTests.Proxy.Sites;
using RunTests.Proxy.Targets;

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
        new("client", "raw", "rounds") { Validate = section => ReadRaw(section, vocabulary()) },
    ];

    private static void ReadRaw(Section section, Vocabulary vocabulary)
    {
        if (Demand.RoundsOf(section) is null)
        {
            throw section.Error(
                $"rounds is not a number from 1 to {Demand.MostRounds}", "write how often to play, as in rounds=\"20\"");
        }
        vocabulary.Language.ReadClient(section);
    }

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
