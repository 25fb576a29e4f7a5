using System.Runtime.CompilerServices;
using RunTests.Format;
using RunTests.Proxy.Backends;
using RunTests.Proxy.Judging;
using RunTests.Proxy.Playing;
using RunTests.Proxy.Scripts;

namespace RunTests.Proxy.Cases;

/// <summary>The scripts and checks of one test, read.</summary>
/// <param name="Client">Empty if a command is the client.</param>
internal sealed record ProxyCase(
    IReadOnlyList<Step> Client, BackendScript Backends, IReadOnlyList<Requirement> Requirements)
{
    public IEnumerable<Step> Steps => Client.Concat(Backends.Steps);

    public IEnumerable<Expectation> Expectations => Requirements.SelectMany(requirement => requirement.Expectations);

    public IEnumerable<Condition> Conditions => Backends.Replies.SelectMany(reply => reply.Conditions);

    /// <summary>Nothing in it could affect another test on the same proxy, or be affected by one.</summary>
    public bool IsQuiet => !Steps.Any(step => step.Has(Traits.Solitary))
        && !Conditions.Any(condition => condition.IsSolitary)
        && !Expectations.Any(check => check.Is(Nature.Solitary));
}

/// <summary>Reads the sections of a proxy test, by the tables of steps, conditions and check words.</summary>
internal sealed class Language(
    IReadOnlyList<StepRule> steps, IReadOnlyList<ConditionRule> conditions, IReadOnlyList<CheckRule> checks)
{
    private readonly ScriptReader _client = new(steps, Side.Client);
    private readonly ScriptReader _backend = new(steps, Side.Backend);
    private readonly ExpectationReader _checks = new(checks);
    private readonly ConditionalWeakTable<TestCase, ProxyCase> _read = [];

    /// <exception cref="TestFormatException">A line makes no sense.</exception>
    public ProxyCase Read(TestCase test) => _read.GetValue(test, _ => new(
        test.Find("client", "raw") is { } raw ? ReadClient(raw) : [],
        (test.Find("reply", "backend") is { } script ? ReadBackend(script) : BackendScript.Empty) with
        {
            Data = test.Reply("data"),
        },
        test.Find("verify", "expect") is { } expect ? ReadChecks(expect) : []));

    /// <summary>
    /// Reads an exchange that no file holds. Each text is the content of a section, and may be empty.
    /// </summary>
    public ProxyCase Read(string raw, string backend = "", string expect = "") => new(
        _client.Read(Words.Of(Words.SectionOf("raw", raw))),
        ReadBackend(Words.SectionOf("backend", backend)),
        expect.Length == 0 ? [] : ReadChecks(Words.SectionOf("expect", expect)));

    /// <summary>Null if a line makes no sense, as it may before the test's variables are known.</summary>
    public ProxyCase? TryRead(TestCase test)
    {
        try
        {
            return Read(test);
        }
        catch (TestFormatException)
        {
            return null;
        }
    }

    public IReadOnlyList<Step> ReadClient(Section section) => _client.Read(Words.Of(section)) is { Count: > 0 } read
        ? read
        : throw section.Error("<raw> has no steps", "the shortest script is: get /path");

    public BackendScript ReadBackend(Section section) => BackendScript.Read(section, _backend, conditions);

    public IReadOnlyList<Requirement> ReadChecks(Section section) => _checks.Read(section);
}
