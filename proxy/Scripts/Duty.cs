using RunTests.Format;

namespace RunTests.Proxy.Scripts;

/// <summary>What a proxy test says about the rule that it checks: how binding the rule is, and where it is written.</summary>
public sealed class Duty(TestCase test)
{
    private static readonly string[] s_levels = ["MUST", "SHOULD", "common practice"];

    /// <summary>The level's keyword. A test without one is taken to mean all that it checks.</summary>
    public string Level { get; } = s_levels.FirstOrDefault(test.Keywords.Contains, s_levels[0]);

    public string Clause { get; } = string.Join(' ', test.Entries("info", "clause"));

    /// <summary>Whether a miss fails the test, rather than giving a warning.</summary>
    /// <param name="gateway">The target is a reverse proxy, which the duties of a "proxy" in the RFCs do not bind.</param>
    public bool Binds(bool gateway) =>
        test.Keywords.Contains("content") || (Level == s_levels[0] && !(gateway && test.Keywords.Contains("binds proxies")));
}
