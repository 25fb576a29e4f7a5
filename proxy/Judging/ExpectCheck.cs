using RunTests.Engine.Extension;
using RunTests.Engine.Verification;
using RunTests.Format;
using RunTests.Format.Schema;
using RunTests.Proxy.Backends;
using RunTests.Proxy.Client;
using RunTests.Proxy.Http1;
using RunTests.Proxy.Scripts;
using RunTests.Proxy.Targets;

namespace RunTests.Proxy.Judging;

/// <summary>The checks by meaning in <c>&lt;expect&gt;</c>, and the faults that any run of the raw client can show.</summary>
internal sealed class ExpectCheck : ICheck
{
    public char? Flag => 'p';

    public SectionRule Section { get; } = new("verify", "expect") { Validate = section => ExpectationReader.Read(section) };

    public ValueTask<CheckOutcome> VerifyAsync(TestRun run)
    {
        var section = run.Test.Find("verify", "expect");
        if (section is null && run.Test.Find("client", "raw") is null)
        {
            return new(CheckOutcome.NotAsked);
        }
        var requirements = section is null ? [] : Read(run, section);
        var seen = new Observations(run.Exchange.State<ClientRecord>(), [.. run.Exchange.State<BackendTraffic>().Requests]);
        var profile = (run.Servers.Find(Target.KindName) as Target)?.Profile;
        var duty = new Duty(run.Test);
        var ruling = new Ruling(Judge.Misses(requirements, seen), duty.Binds(gateway: profile?.IsReverse == true), [.. profile?.DeviationsFor(run.Test) ?? []]);
        run.Warnings.AddRange(ruling.Warnings(duty, profile?.Name ?? ""));
        return new(ruling.Failure is { } detail ? CheckOutcome.Failed(section, "expect", detail) : CheckOutcome.Held);
    }

    private static IReadOnlyList<Requirement> Read(TestRun run, Section section)
    {
        if (!run.Servers.Variables.Any(variable => variable.Key.Contains("BACKEND")))
        {
            throw section.Error("<expect> has no backends to look at", "add target to <server>");
        }
        var requirements = ExpectationReader.Read(section);
        var all = requirements.SelectMany(requirement => requirement.Alternatives).SelectMany(checks => checks).ToList();
        NameGuard.Inspect(run.Test, section, all);
        if (run.Test.Find("client", "raw") is null && all.Exists(expected => expected.Subject == Subject.Response))
        {
            var messages = CurlOutput.Read(Latin1.Bytes(Comparison.ReadOutput(run.DataPath)), whole: run.ExitCode == 0);
            run.Exchange.State<ClientRecord>().Replies.Add(new Reply(messages[..^1], messages[^1]));
        }
        return requirements;
    }
}
