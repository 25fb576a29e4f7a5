using RunTests.Engine.Extension;
using RunTests.Engine.Verification;
using RunTests.Format;
using RunTests.Format.Schema;
using RunTests.Proxy.Cases;
using RunTests.Proxy.Http2.Paths;
using RunTests.Proxy.Judging;
using RunTests.Proxy.Messages;
using RunTests.Proxy.Targets;
using RunTests.Proxy.Traffic;
using RunTests.Servers.Programs;

namespace RunTests.Proxy.Joining;

/// <summary>
/// The checks by meaning in <c>&lt;expect&gt;</c>, and the faults that any run of the raw client can show.
/// </summary>
internal sealed class ExpectCheck(Func<Language> language, Func<TargetProfile> target) : ICheck
{
    public char? Flag => 'p';

    public SectionRule Section { get; } = new("verify", "expect")
    {
        Validate = section => language().ReadChecks(section),
    };

    public async ValueTask<CheckOutcome> VerifyAsync(TestRun run)
    {
        var section = run.Test.Find("verify", "expect");
        if (section is null && run.Test.Find("client", "raw") is null)
        {
            return CheckOutcome.NotAsked;
        }
        var stage = Stage.Find(run.Exchange)
            ?? throw section!.Error("<expect> has no backends to look at", "add target to <server>");
        var read = language().Read(run.Test);
        if (read.Client.Count == 0 && read.Expectations.Any(check => check.Is(Nature.OfResponses)))
        {
            var messages = CurlOutput.Read(Latin1.Bytes(Comparison.ReadOutput(run.DataPath)), whole: run.ExitCode == 0);
            stage.Client.Replies.Add(new Reply(messages[..^1], messages[^1]));
        }
        var profile = run.Servers.Find(Demand.ServerName) is null ? null : target();
        var isReverse = profile?.IsReverse == true;
        var misses = Judge.Misses(read.Requirements, new Observations(stage, isReverse), read.Backends.Answers);
        if (misses.Count > 0 && run.Servers.Find(Demand.ServerName) is TargetServer { Lease.MeetsCache: true }
            && stage.Backends.Requests.IsEmpty && !stage.Client.ControlFailed && !stage.Backends.HadOutage
            && stage.Client.Replies is [var first, ..] && MayBeStored(first.Final))
        {
            throw new SkipException("the target answered from what it had stored before");
        }
        var deviations = profile is null ? [] : await DeviationsAsync(profile, run);
        // What was recorded for the test as it is written need not occur on a further path.
        deviations.RemoveAll(known => known.Variant.Length == 0 && ProtocolPath.Of(run.Test.Parameters) is not null
            && !misses.Exists(miss => known.Excuses(miss.Saw)));
        var ruling = new Ruling(misses, new Duty(run.Test), isReverse, deviations);
        run.Warnings.AddRange(ruling.Warnings(profile?.Name ?? ""));
        run.Findings.AddRange(ruling.Findings);
        return ruling.Failure is { } detail ? CheckOutcome.Failed(section, "expect", detail) : CheckOutcome.Held;
    }

    /// <summary>
    /// A proxy that asks no backend refuses, so anything else is an old answer, or its error for an old one.
    /// </summary>
    private static bool MayBeStored(HttpMessage response) =>
        response is { IsComplete: true, Status: < 400 or 502 or 504 } or { Problem: not null };

    private static async Task<List<Deviation>> DeviationsAsync(TargetProfile profile, TestRun run)
    {
        var recorded = profile.DeviationsFor(run.Test).ToList();
        var version = recorded.Exists(known => known.Versions is not null)
            ? await ProgramVersion.OfAsync(profile.Program, run.Context)
            : "";
        return recorded.FindAll(known => known.AppliesTo(run.Id.Variant, version));
    }
}
