using RunTests.Engine;
using RunTests.Engine.Extension;
using RunTests.Engine.Results;
using RunTests.Format;
using RunTests.Runner.Reporting;

namespace RunTests.Runner.Baselines;

/// <param name="Against"><c>--baseline</c>.</param>
/// <param name="SaveTo"><c>--save-baseline</c>.</param>
/// <param name="NamesProxy">The command line names the proxy under test.</param>
/// <param name="Selects">The command line names tests or keywords.</param>
internal sealed record BaselineOptions(string? Against, string? SaveTo, bool Strict, bool NamesProxy, bool Selects);

/// <summary>
/// A run's dealings with baselines. It wraps each execution, so that a recorded miss neither stops the run nor is
/// retried, and it has the last word on the run as a whole.
/// </summary>
internal sealed class BaselineGate : ITestExtension
{
    private const int MostListed = 12;

    private readonly BaselineOptions _options;
    private readonly Baseline? _against;

    /// <summary>Reads the files at once, so that a bad one is found before the run.</summary>
    public BaselineGate(BaselineOptions options)
    {
        _options = options;
        _against = options.Against is { } path ? BaselineFile.Load(path) : null;
        RequireSameKind(_against, options.Against);
        if (options.SaveTo is { } saveTo)
        {
            RequireSameKind(Existing(saveTo), saveTo);
            Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(saveTo)) ?? ".");
        }
    }

    public async Task<TestResult> ExecuteAsync(Execution execution, Func<Task<TestResult>> execute) =>
        Judge(await execute());

    public TestResult Judge(TestResult result) => _against is null
        ? BaselineJudge.Accept(result)
        : BaselineJudge.Judge(result, _against.Tests.GetValueOrDefault(result.Test.Id), _options.Strict);

    /// <summary>Adds what no single result shows, and saves the baseline if that was asked for.</summary>
    public RunFinished Conclude(IReadOnlyList<(string Label, string Value)> tested, RunFinished run)
    {
        if (_against is not null)
        {
            run = run with { Errors = [.. run.Errors, .. Errors(_against, run)] };
            run = run with
            {
                Notes = [.. run.Notes, .. Notes(_against, tested, run).Select(note => $"BASELINE: {note}")],
            };
        }
        return _options.SaveTo is { } path ? Save(path, tested, run) : run;
    }

    /// <summary>Any other file of that name is refused, not replaced.</summary>
    private static Baseline Existing(string path) =>
        Directory.Exists(path) ? throw new UsageException($"--save-baseline needs a file, and {path} is a folder")
        : File.Exists(path) && new FileInfo(path).Length > 0 ? BaselineFile.Load(path)
        : Baseline.Empty;

    private static IEnumerable<IGrouping<string, TestId>> NoLongerRun(Baseline baseline, RunFinished run, bool unfit) =>
        run.Results.Where(result => result is { Verdict: Verdict.Skipped, Unchosen: false })
            .Where(result => BaselineJudge.TargetIsUnfit(result) == unfit && baseline.Tests.ContainsKey(result.Test.Id))
            .GroupBy(result => result.SkipReason, result => result.Test.Id);

    private static string Describe(IGrouping<string, TestId> skipped) =>
        $"these ran when the baseline was saved, but now {skipped.Key}: {Wording.List(skipped, MostListed)}";

    private void RequireSameKind(Baseline? baseline, string? path)
    {
        if (baseline is { NamedProxy: true } && !_options.NamesProxy)
        {
            var target = baseline.Tested.LastOrDefault(fact => fact.Label is "Target" or "Proxy").Value;
            throw new UsageException(
                $"{path} is the baseline of {SafeText.Of(target ?? "a proxy")}, and this run names "
                + "no proxy; add --target, --target-command, --target-url or -P as when it was saved");
        }
    }

    private IEnumerable<string> Errors(Baseline baseline, RunFinished run)
    {
        var stranger = !_options.Selects && run.Counted.Any() && run.Counted.All(result => result.NewToBaseline);
        return
        [
            .. NoLongerRun(baseline, run, unfit: true).Select(Describe),
            .. stranger ? ["the baseline knows none of these tests, so it is of another suite"] : Array.Empty<string>(),
        ];
    }

    private IEnumerable<string> Notes(
        Baseline baseline, IEnumerable<(string Label, string Value)> tested, RunFinished run)
    {
        var absent = _options.Selects || run.End != RunEnd.Completed ? []
            : baseline.Tests.Keys.Except(run.Results.Select(result => result.Test.Id)).ToList();
        var now = tested.Select(fact => (fact.Label, Misses.Steady(fact.Value)));
        return
        [
            .. baseline.Tested.Except(now)
            .Select(fact => $"it was saved with another {fact.Item1.ToLower()}: {fact.Item2}"),
            .. NoLongerRun(baseline, run, unfit: false).Select(skipped =>
                $"not checked in this run ({skipped.Key}): {Wording.List(skipped, MostListed)}"),
            .. absent.Count == 0
                ? []
                : new[] { $"not checked, as this run lacks them: {Wording.List(absent, MostListed)}" },
            .. run.Succeeded
                ? [$"nothing is worse than in {Latin1.FromSystem(_options.Against!)}"]
                : Array.Empty<string>(),
        ];
    }

    private RunFinished Save(string path, IReadOnlyList<(string Label, string Value)> tested, RunFinished run)
    {
        var shown = Latin1.FromSystem(path);
        if (!run.Succeeded || run.Counted.Any(result => !BaselineJudge.GaveAnswer(result)))
        {
            var reason = _against is null ? "a baseline needs an answer from every test" : "the run failed";
            return run with { Errors = [.. run.Errors, $"{shown} was not saved: {reason}"] };
        }
        try
        {
            var saved = Existing(path).With(run.Results) with { Tested = tested, NamedProxy = _options.NamesProxy };
            BaselineFile.Save(saved, path);
            var missed = saved.Tests.Values.Count(test => test.Misses.Count > 0);
            var note = $"BASELINE: saved {shown}: {Wording.Count(saved.Tests.Count, "test")}, {missed} with a miss";
            return run with { Notes = [.. run.Notes, note] };
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or UsageException)
        {
            return run with { Errors = [.. run.Errors, $"{shown} was not saved: {Latin1.FromSystem(error.Message)}"] };
        }
    }
}
