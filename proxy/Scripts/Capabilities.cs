using RunTests.Format;

namespace RunTests.Proxy.Scripts;

/// <summary>What a target can do, as its profile offers it and as <c>&lt;needs&gt;</c> asks for it.</summary>
public static class Capabilities
{
    /// <summary>Each name, with the words that complete "the target does not".</summary>
    public static IReadOnlyDictionary<string, string> Meanings { get; } = new Dictionary<string, string>
    {
        ["reverse"] = "act as a reverse proxy",
        ["forward"] = "act as a forward proxy",
        ["balancing"] = "balance over several backends",
        ["upgrade"] = "pass upgrades on",
        ["connect"] = "open tunnels for CONNECT",
    };

    /// <summary>Other ways of starting a target, which a test asks for with a word after <c>target</c> in <c>&lt;server&gt;</c>.</summary>
    public static IReadOnlyDictionary<string, string> Setups { get; } = new Dictionary<string, string>
    {
        ["h2c"] = "speak cleartext HTTP/2 to backends",
        ["h2"] = "speak HTTP/2 over TLS to backends",
        ["tls"] = "accept TLS from clients",
        ["impatient"] = "have a setup with a short backend time-out",
    };

    public static IReadOnlyList<string> ReadNeeds(Section section) => [.. Words.Of(section).Select(ReadNeed)];

    private static string ReadNeed(Words words)
    {
        var need = words.OneOf("something that a target can do", [.. Meanings.Keys]);
        words.End();
        return need;
    }
}
