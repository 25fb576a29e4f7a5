using System.Net.Sockets;
using RunTests.Engine.Extension;
using RunTests.Engine.Results;
using RunTests.Format;
using RunTests.Format.Schema;
using RunTests.Proxy.Backends;
using RunTests.Proxy.Client;
using RunTests.Proxy.Judging;
using RunTests.Proxy.Scripts;
using RunTests.Servers.Hosting;

namespace RunTests.Proxy.Targets;

/// <summary>Gives a run its proxy under test, and the tests that use it their raw client and their account of a failure.</summary>
internal sealed class TargetExtension : ITestExtension
{
    private readonly Lazy<TargetProfile> _profile;
    private readonly TimeSpan _patience;

    public TargetExtension(TargetOptions options)
    {
        var chosen = TargetProfile.Chosen(options);
        _profile = new(() => chosen ?? TargetProfile.Find(TargetProfile.DefaultName));
        DefaultKeyword = chosen is null ? null : "proxy-suite";
        _patience = TimeSpan.FromSeconds(options.WaitSeconds);
    }

    public IEnumerable<ServerKind> Servers => [Target.Kind(() => _profile.Value), .. BackendKinds.Rows];

    public IEnumerable<ICheck> Checks => [new ExpectCheck()];

    public IEnumerable<SectionRule> Sections => ProxySections.Rows;

    public string? DefaultKeyword { get; }

    public string? SkipReason(TestCase outline)
    {
        var setups = outline.Entries("client", "server").Select(ServerSet.SplitEntry).Where(entry => entry.Name == Target.KindName).Select(entry => entry.Argument);

        // A misspelt need is no reason to skip: the test goes on, to fail with its error.
        return Lack(outline.Entries("client", "needs"), Capabilities.Meanings) ?? Lack(setups, Capabilities.Setups);
    }

    public async Task RunClientAsync(TestRun run, Func<Task> command)
    {
        if (run.Test.Find("client", "raw") is not { } script)
        {
            await command();
            return;
        }
        var target = run.Servers.Find(Target.KindName) as Target ?? throw script.Error("<raw> has no proxy to talk to", "add target to <server>");
        if (run.Test.Find("client", "command") is not null)
        {
            throw script.Error("a test has one client", "remove <raw> or <command>");
        }
        await PlayAsync(run, target, ScriptReader.ReadClient(script));
    }

    public TestResult Review(TestRun run, TestResult result)
    {
        if (run.Servers.Find(Target.KindName) is not Target target)
        {
            return result;
        }
        if (target.Crash is { } crash)
        {
            result = result with { Verdict = Verdict.Failed, Failure = new Failure(FailureKind.Expectation, "target", $"The target crashed: {crash}. The next test gets a new one.\n") };
        }
        if (result.Failure is not null || run.Exchange.State<ClientRecord>().Stall is not null)
        {
            target.Retire();
        }
        return result switch
        {
            { Failure: { Kind: FailureKind.Expectation } failure } => result with { Failure = failure with { Detail = failure.Detail + FailureAccount.Of(run, target) } },
            { Failure: null, Warnings: [.., var last] } when run.Strict => result with { Warnings = [.. result.Warnings.SkipLast(1), $"{last}\n{FailureAccount.Of(run, target)}"] },
            _ => result,
        };
    }

    private string? Lack(IEnumerable<string> needs, IReadOnlyDictionary<string, string> meanings) =>
        needs.Where(need => meanings.ContainsKey(need) && !_profile.Value.Can(need)).Select(need => $"the target does not {meanings[need]}").FirstOrDefault();

    private async Task PlayAsync(TestRun run, Target target, IReadOnlyList<Step> steps)
    {
        var wantsOutput = run.Test.Sections.Any(section => section is { Name: "stdout" or "data" or "datacheck" });
        (run.ProgramName, run.DataPath) = ("the raw client", run.StdoutPath);
        await using var output = wantsOutput ? Stream.Synchronized(File.Create(run.StdoutPath)) : Stream.Null;
        using var client = new ScriptRunner(target.Route, target.Backends, run.Exchange, _patience, output, run.Cancelled);
        try
        {
            await client.RunAsync(steps);
        }
        catch (SocketException error)
        {
            run.Exchange.ReportFault(Target.KindName, $"the client cannot connect: {error.Message}");
        }
    }
}
