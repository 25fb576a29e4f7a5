using RunTests.Engine.Extension;
using RunTests.Engine.Results;
using RunTests.Proxy.Targets;

namespace RunTests.Proxy.Accounts;

/// <summary>
/// Completes the result of a test that used the target: a crash, and what a reader needs to judge a miss.
/// </summary>
internal static class Reviewer
{
    public static TestResult Review(TestRun run, TestResult result, TargetServer server, TargetProfile profile)
    {
        if (server.Lease.Crash is { } crash)
        {
            var sequel = profile.Remote is null ? " The next test gets a new one." : "";
            result = result with
            {
                Verdict = Verdict.Failed,
                Failure = new Failure(FailureKind.Expectation, "target", $"The target crashed: {crash}.{sequel}\n"),
                Findings = [new(Weight.Failure, "the proxy keeps running", "the target crashed") { Harm = "crash" }],
            };
        }
        if (result.Findings.Count > 0 && server.Lease.Stage?.Tape is { } tape)
        {
            var command = run.Test.Entries("client", "command").FirstOrDefault();
            var site = server.Lease.Site;
            DateTimeOffset? recorded = site.Setup.Has("caching") ? server.Lease.Stage.Now : null;
            result = result with
            {
                Reproducer = Reproducer.Of(run.Test.Name, result.Findings, tape.Events, site, command, recorded),
            };
        }
        return result switch
        {
            { Failure: { Kind: FailureKind.Expectation } failure } =>
                result with { Failure = failure with { Detail = failure.Detail + Account() } },
            { Failure: null, Warnings: [.., var last] } when run.Strict =>
                result with { Warnings = [.. result.Warnings.SkipLast(1), $"{last}\n{Account()}"] },
            _ => result,
        };

        string Account() => FailureAccount.Of(run, profile.Name, server.Log);
    }
}
