using RunTests.Engine.Client;
using RunTests.Format;
using RunTests.Servers.Hosting;

namespace RunTests.Engine.Selection;

/// <summary>Holds what a test needs against what the program under test has.</summary>
internal static class Requirements
{
    public static bool NeedsNoServer(string name) => name is "none" or "file";

    /// <summary>The lines of <c>&lt;server&gt;</c> that something must be started for.</summary>
    public static IEnumerable<string> Servers(TestCase test) =>
        test.Entries("client", "server")
            .Where(entry => entry[0] != '#' && !NeedsNoServer(ServerSet.SplitEntry(entry).Name));

    public static string? MissingFeature(TestCase test, FeatureSet features)
    {
        var needs = test.Entries("client", "features").Where(entry => entry[0] != '#')
            .Select(entry => entry.Replace(" ", "")).ToList();
        return needs.Find(need => need[0] != '!' && !features.Has(need)) is { } lacking
            ? $"curl lacks {lacking} support"
            : needs.Find(need => need[0] == '!' && features.Has(need[1..])) is { } unwanted
                ? $"curl has {unwanted[1..]} support"
            : null;
    }

    public static string? MissingServer(TestCase test, FeatureSet features, IReadOnlyList<ServerKind> kinds)
    {
        foreach (var (name, _) in test.Entries("client", "server")
            .Where(entry => entry[0] != '#').Select(ServerSet.SplitEntry).Reverse())
        {
            var kind = ServerSet.FindKind(kinds, name);
            if (kind is null && !NeedsNoServer(name))
            {
                return $"no server for {name}";
            }
            if ((kind is null ? name : kind.RequiredFeature(name)) is { } feature && !features.Has(feature))
            {
                return feature == name ? $"curl lacks {name} server support" : $"curl lacks {feature} support";
            }
        }
        return null;
    }
}
