using System.Diagnostics;
using RunTests.Engine.Extension;
using RunTests.Engine.Results;
using RunTests.Format;
using RunTests.Proxy.Http2.Paths;
using RunTests.Proxy.Sites;
using RunTests.Proxy.Targets;

namespace RunTests.Proxy.Exploring;

/// <summary>What the command line says about <c>--explore</c>.</summary>
/// <param name="Folder">Where the tests of the findings are written.</param>
/// <param name="Jobs">How many samples run at once.</param>
/// <param name="Progress">Shows a line while the exploration runs.</param>
internal sealed record ExploreOptions(int Exchanges, string Folder, int Jobs, Action<string> Progress)
{
    public const int UsualExchanges = 2000;
}

/// <summary>
/// An exploration as one test of a run, with a finding for each cause, so that baselines and reports work as ever.
/// </summary>
internal static class Exploration
{
    private const int Reports = 10;
    private const string Expected = "what a sender meant arrives";
    private const string Crossed = "content changes, but only while other exchanges are under way";

    public static async Task<TestResult> RunAsync(
        Steward steward, Execution execution, Demand demand, ExploreOptions options, int seed)
    {
        var clock = Stopwatch.StartNew();
        await using var tenancy = new Tenancy(steward, demand with { NeedsProof = true }, execution.Run);
        await tenancy.RenewAsync();
        var path = new ProtocolPath(demand.Setup.Has("http2"), tenancy.Fitness.ForwardsInHttp2);
        var explorer = new Explorer(tenancy, seed, options.Jobs)
        {
            IsCarried = ProtocolPath.All.Contains(path)
                ? read => new Portability(execution.Outline, read).Suits(path)
                : null,
        };
        var reported = 0L;
        var (profile, upgrade) = (steward.Target.Profile, steward.Target.Vocabulary.Find("upgrade")!);
        var upgrades = demand.Setup == Setup.Plain
            && (profile.IsTried ? await upgrade.Trial!(tenancy.Site) : profile.Declares(upgrade.Name));
        await explorer.RunAsync(options.Exchanges, upgrades, () =>
        {
            if (Reports * (long)explorer.Played / options.Exchanges is var share && share > reported && share < Reports)
            {
                reported = share;
                options.Progress(
                    $"explored {explorer.Played} of {options.Exchanges} exchanges; causes so far: "
                    + $"{explorer.Causes.Count()}");
            }
        });
        var setup = demand.Setup.Name;
        var found = explorer.Causes
            .Select(cause => (Cause: cause, Path: cause.ToTest(setup).Save(options.Folder, once: true))).ToList();
        List<Finding> findings =
        [
            .. found.Select(one =>
                new Finding(Weight.Failure, Expected, one.Cause.Title) { Harm = one.Cause.Miss.Harm ?? "rule" }),
            .. explorer.Crossed > 0
                ? [new Finding(Weight.Failure, Expected, Crossed) { Harm = "disclosure" }]
                : Array.Empty<Finding>(),
        ];
        var detail = string.Concat(found.Select(Describe)) + (explorer.Crossed > 0 ? $"    seen: {Crossed}\n" : "");
        var result = new TestResult(execution.Info, findings.Count == 0 ? Verdict.Passed : Verdict.Failed)
        {
            Flags = "--p--------",
            Findings = findings,
            Notes = [.. Notes(explorer, seed, clock.Elapsed)],
            Timings = new Timings { Command = clock.Elapsed },
            Slot = execution.Slot,
        };
        return findings.Count == 0 ? result : result with
        {
            Failure = new Failure(FailureKind.Expectation, "explore", $"expected: {Expected}\n{detail}"),
            RepeatCommand = execution.RepeatCommand([$"--explore={options.Exchanges}", $"--seed={seed}"]),
        };
    }

    private static string Describe((Cause Cause, string Path) found) =>
        $"    seen: {found.Cause.Title}\n          {found.Cause.Miss.Saw}\n          {Latin1.FromSystem(found.Path)} "
        + "shows it\n";

    private static IEnumerable<string> Notes(Explorer explorer, int seed, TimeSpan time)
    {
        yield return $" explored {explorer.Played} exchanges with seed {seed}, {explorer.Played / time.TotalSeconds:0} a second";
        if (explorer.IsExhausted)
        {
            yield return explorer.Causes.Count() < Explorer.MostCauses
                ? " stopped early, since even the plainest request shows a fault"
                : $" stopped early, after {Explorer.MostCauses} causes";
        }
        if (explorer.Unconfirmed > 0)
        {
            yield return $" misses that did not come again when played alone: {explorer.Unconfirmed}";
        }
    }
}
