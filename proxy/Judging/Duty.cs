using RunTests.Engine.Results;
using RunTests.Format;

namespace RunTests.Proxy.Judging;

/// <summary>
/// What a proxy test says about the rule that it checks: how binding it is, and what breaking it does.
/// </summary>
internal sealed class Duty(TestCase test)
{
    public const string SuiteKeyword = "proxy-suite";
    public const string NotForCaches = "not for caches";

    private const string Style = "style";
    private const string BindsProxies = "binds proxies";

    private static readonly string[] s_levels = ["MUST", "SHOULD", "common practice"];
    private static readonly string[] s_harms = ["desync", "disclosure", "content", "outage"];

    /// <summary>The level's keyword. A test without one is taken to mean all that it checks.</summary>
    public string Level { get; } = s_levels.FirstOrDefault(test.Keywords.Contains, s_levels[0]);

    public string Clause { get; } = string.Join(' ', test.Entries("info", "clause"));

    /// <summary>The worst harm among the keywords.</summary>
    public string Harm { get; } = s_harms.Append(Style).FirstOrDefault(test.Keywords.Contains, "rule");

    /// <summary>The rule is one of manners, so breaking it harms no exchange.</summary>
    public bool IsStyle => Harm == Style;

    public Rule Rule => new(
        test.Keywords.Except([.. s_levels, .. s_harms, Style, BindsProxies, NotForCaches, SuiteKeyword])
            .FirstOrDefault(""), Level, Clause);

    /// <summary>Whether a miss fails the test, rather than giving a warning.</summary>
    /// <param name="gateway">
    /// The target is a reverse proxy, which the duties of a "proxy" in the RFCs do not bind.
    /// </param>
    public bool Binds(bool gateway) => s_harms.Contains(Harm)
        || (Level == s_levels[0] && !IsStyle && !(gateway && test.Keywords.Contains(BindsProxies)));
}
