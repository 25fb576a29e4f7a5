using System.Collections.Concurrent;
using RunTests.Engine.Extension;
using RunTests.Engine.Results;
using RunTests.Engine.Suites;
using RunTests.Engine.Torture;
using RunTests.Format;
using RunTests.Format.Schema;
using RunTests.Proxy.Accounts;
using RunTests.Proxy.Cases;
using RunTests.Proxy.Exploring;
using RunTests.Proxy.Http2.Paths;
using RunTests.Proxy.Judging;
using RunTests.Proxy.Sites;
using RunTests.Proxy.Targets;
using RunTests.Proxy.Torture;
using RunTests.Servers.Hosting;
using RunTests.Servers.Programs;

namespace RunTests.Proxy.Joining;

/// <summary>
/// Gives a run its proxy under test, and the tests that use it their raw client and their account of a miss.
/// </summary>
internal sealed class ProxyExtension : ITestExtension, IAsyncDisposable
{
    private const string SoakKeyword = "soak";

    private readonly ConcurrentDictionary<int, Lease> _leases = new();
    private readonly Lazy<Steward> _steward;
    private readonly bool _isChosen;
    private readonly bool _wantsPaths;

    public ProxyExtension(TargetOptions options)
    {
        var chosen = options is { Name: null, Command: null } && RemoteTarget.Read(options) is null
            ? null
            : TargetProfile.Chosen(options, Vocabulary.Capabilities);
        _isChosen = chosen is not null;
        _wantsPaths = options.Paths;
        _steward = new(() => new(new Target(
            chosen ?? TargetProfile.Find(TargetProfile.DefaultName, Vocabulary.Capabilities),
            Vocabulary,
            TimeSpan.FromSeconds(options.WaitSeconds))));
    }

    /// <summary>The words by which the command line selects tests.</summary>
    public IReadOnlyList<string> Selection { get; init; } = [];

    /// <summary>The command line sends curl through a proxy, so a pass of the built-in one would mislead.</summary>
    public bool HasClientProxy { get; init; }

    /// <summary>Null unless the run is to cut each exchange at every point.</summary>
    public TortureOptions? Torture { get; init; }

    /// <summary>Null unless the run's test is to be an exploration.</summary>
    public ExploreOptions? Explore { get; init; }

    public int Seed { get; init; }

    public Steward Steward => _steward.Value;

    public IEnumerable<ServerKind> Servers =>
    [
        new(Demand.ServerName, TargetServer.VariableNames, StartServer) { Relays = true, RequiredFeature = _ => null },
        .. BackendServer.Kinds(() => Vocabulary, _leases.GetValueOrDefault),
    ];

    public IEnumerable<ICheck> Checks => [new ExpectCheck(() => Vocabulary.Language, () => Profile)];

    public IEnumerable<SectionRule> Sections => ProxySections.Rows(() => Vocabulary);

    public string? DefaultKeyword => _isChosen ? Duty.SuiteKeyword : null;

    /// <summary>Made on first use, so that a run of curl's tests does not pay for it.</summary>
    private static Vocabulary Vocabulary => ProxyTables.Vocabulary;

    private TargetProfile Profile => Steward.Target.Profile;

    public IEnumerable<Diagnostic> Lint(TestCase test)
    {
        if (!test.Sections.Any(section => section.Name is "raw" or "backend" or "expect")
            || Vocabulary.Language.TryRead(test) is not { } read)
        {
            return [];
        }
        var unknown = Demand.Of(test, Vocabulary)?.Setup.Words
            .FirstOrDefault(word => Vocabulary.Find(word)?.IsSetup != true);
        return unknown is null ? new Slips(test, read).Find() : [UnknownSetup(test, unknown).Diagnostic];
    }

    /// <summary>
    /// With a target, a bundled test that does not use it would be a pass that says nothing about it.
    /// </summary>
    public bool Concerns(TestCase outline) => Demand.IsMadeBy(outline)
        ? !outline.Keywords.Contains(SoakKeyword) || Selection.Contains(SoakKeyword)
        : !_isChosen || !BundledSuite.HasTest(outline.Number, outline.Name);

    public IEnumerable<string> KnownConditions => ProtocolPath.All.Select(path => path.Condition);

    /// <summary>A test that asks for a setup has chosen its path itself.</summary>
    public IEnumerable<Parameters> Instances(TestCase outline, Parameters own, string askedVariant) =>
        ProtocolPath.Instances(
        own, _wantsPaths, askedVariant, path =>
            DemandOf(outline)?.Setup == Setup.Plain && PortabilityOf(outline)?.Suits(path) == true);

    public TimeSpan ExpectedWait(TestCase outline) => DemandOf(outline)?.Wait ?? TimeSpan.Zero;

    public bool Tortures(TestCase outline) => Demand.IsMadeBy(outline);

    public string? SkipReason(TestCase outline)
    {
        if (DemandOf(outline) is not { } demand)
        {
            return null;
        }
        var reason = HasClientProxy && !_isChosen
            ? "-P only sends curl through a proxy; give --target-url to test that proxy"
            : Steward.Target.Lack(demand);
        if (reason is null && demand.Setup.Words.All(word => Vocabulary.Find(word)?.IsSetup == true))
        {
            Steward.Expect(demand);
        }
        return reason;
    }

    public async Task<IEnumerable<(string Label, string Value)>> DescribeAsync(
        RunContext run, IReadOnlyList<TestInfo> planned) =>
        _steward.IsValueCreated || _isChosen
            ? [("Target", Latin1.FromSystem(Profile.Given ?? $"{Profile.Name} {await VersionAsync(run)}".TrimEnd()))]
            : [];

    public IEnumerable<string> ClosingNotes() => _steward.IsValueCreated ? Steward.Notes : [];

    public async Task<TestResult> ExecuteAsync(Execution execution, Func<Task<TestResult>> execute)
    {
        var outline = execution.Outline;
        if (DemandOf(outline) is not { } demand)
        {
            return await execute();
        }
        var result = demand.Setup.Words.FirstOrDefault(word => Vocabulary.Find(word)?.IsSetup != true) is { } unknown
            ? TestResult.Fail(execution.Info, Failure.Of(UnknownSetup(outline, unknown).Diagnostic))
            : await LeasedExecution.GuardAsync(Steward, execution, () =>
                Explore is not null ? Exploration.RunAsync(Steward, execution, demand, Explore, Seed)
                : Torture is not null ? new CutTorturer(Steward, execution, demand, UseAsync).RunAsync(Torture, Seed)
                : LeasedExecution.RunAsync(Steward, execution, demand, UseAsync));
        return result with { Rule = new Duty(outline).Rule };

        async Task<TestResult> UseAsync(Lease lease)
        {
            _leases[execution.Slot] = lease;
            try
            {
                return await execute();
            }
            finally
            {
                _leases.TryRemove(execution.Slot, out _);
            }
        }
    }

    public async Task RunClientAsync(TestRun run, Func<Task> command)
    {
        if (run.Test.Find("client", "raw") is not { } script)
        {
            await command();
            return;
        }
        var server = run.Servers.Find(Demand.ServerName) as TargetServer
            ?? throw script.Error("<raw> has no proxy to talk to", "add target to <server>");
        if (run.Test.Find("client", "command") is not null)
        {
            throw script.Error("a test has one client", "remove <raw> or <command>");
        }
        var wantsOutput = run.Test.Sections.Any(section => section is { Name: "stdout" or "data" or "datacheck" });
        (run.ProgramName, run.DataPath) = ("the raw client", run.StdoutPath);
        await using var output = wantsOutput ? Stream.Synchronized(File.Create(run.StdoutPath)) : Stream.Null;
        await server.Lease.Site.PlayClientAsync(
            Vocabulary.Language.Read(run.Test), server.Assignment!, output, run.Cancelled);
    }

    public TestResult Review(TestRun run, TestResult result) =>
        run.Servers.Find(Demand.ServerName) is TargetServer server
            ? Reviewer.Review(run, result, server, Profile)
            : result;

    public ValueTask DisposeAsync() => _steward.IsValueCreated ? Steward.DisposeAsync() : ValueTask.CompletedTask;

    private static Demand? DemandOf(TestCase outline) =>
        Demand.IsMadeBy(outline) && Demand.Of(outline, Vocabulary) is { } demand
        ? demand with
        {
            Setup = new([.. demand.Setup.Words, .. ProtocolPath.Of(outline.Parameters)?.SetupWords ?? []]),
            SuitsHttp2Backends = () => PortabilityOf(outline)?.SuitsBackends != false,
        }
        : null;

    private static Portability? PortabilityOf(TestCase outline) =>
        Vocabulary.Language.TryRead(outline) is { } read ? new(outline, read) : null;

    private static TestFormatException UnknownSetup(TestCase test, string word) => test.Find("client", "server")!.Error(
        $"a target has no setup named {word}",
        "the setups are "
        + $"{string.Join(", ", Vocabulary.Capabilities.Where(row => row.IsSetup).Select(row => row.Name))}");

    private Task<string> VersionAsync(RunContext run) =>
        Profile.IsEmbedded ? Task.FromResult(EmbeddedYarp.Version) : ProgramVersion.OfAsync(Profile.Program, run);

    private Task<IServer> StartServer(ServerStart start) => _leases.TryGetValue(start.Slot.Number, out var lease)
        ? Task.FromResult<IServer>(new TargetServer(lease))
        : throw new ServerStartException("a target cannot serve a test in this kind of run");
}
