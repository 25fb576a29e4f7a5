using RunTests.Engine.Results;
using RunTests.Runner.Reporting.Overview;

namespace RunTests.Runner.Reporting.Plain;

/// <summary>
/// What follows the lines of <c>runtests.pl</c>: the topics, the causes, and the counts that those leave out.
/// </summary>
internal sealed class OverviewLines(RunStarted? started, RunFinished run)
{
    private const int TestsListed = 12;
    private const int OthersShown = 2;
    private const int WidestText = 200;

    private readonly IEnumerable<TestResult> _results = run.Counted;

    private bool HasRules => _results.Any(result => result.Rule is not null);

    public IEnumerable<string> All() =>
    [
        .. HasRules ? [.. Table(), .. Causes(), ""] : Array.Empty<string>(),
        .. Counts(),
        .. BaselineChanges.Lines(_results).Select(line => $"BASELINE: {line}"),
    ];

    private static string Label(Cause cause) => cause.Standing == Standing.Failure ? "FAILURE" : "WARNING";

    private static string Tests(Cause cause) => Wording.List(cause.Tests.Select(result => result.Test.Id), TestsListed);

    private static string Brief(string text) => Wording.Cut(Misses.OneLine(text), WidestText);

    private static string[] InFull(Cause cause, int index) =>
    [
        "",
        $"{index + 1,2}. {Label(cause)} [{cause.Harm}] {cause.Title}",
        $"    tests:    {Tests(cause)}{(cause.Example.NewToBaseline ? " (new to the baseline)" : "")}",
        $"    such as:  {cause.Example.Test.Name}",
        $"    expected: {Brief(cause.Miss.Expected)}",
        $"    seen:     {Brief(cause.Miss.Seen)}",
        .. cause.OtherSights.Take(OthersShown).Select(other => $"    also:     {other.Test}: {Brief(other.Seen)}"),
        $"    repeat:   {cause.Example.RepeatCommand}",
    ];

    /// <summary>Against a baseline, what changed is the news, and the table would bury it.</summary>
    private string[] Table() => _results.Count() < 2 || _results.Any(result => result.IsRecorded()) ? [] :
    [
        "",
        $"== By topic ({TopicTable.Legend})",
        .. TextTable.Lines(new TopicTable(_results).Rows()).Select(line => $"    {line}"),
    ];

    private List<string> Causes()
    {
        var causes = Cause.Group(_results.Where(result => !result.IsRecorded()))
            .ToLookup(cause => cause.Standing == Standing.Deviation);
        var (fresh, known) = (causes[false].ToList(), causes[true].ToList());
        List<string> lines = [];
        if (fresh.Count > 0)
        {
            lines.AddRange(["", "== Misses by cause, worst harm first", .. fresh.SelectMany(InFull)]);
        }
        if (_results.Count() > TestLines.FewTests && fresh.Exists(cause => cause.Example.Reproducer.Length > 0))
        {
            lines.AddRange("", "A repeat command shows the traffic, and a way to confirm the miss without runtests.");
        }
        if (known.Count > 0)
        {
            lines.AddRange("", "== Known deviations");
            lines.AddRange(known.SelectMany(cause => new[]
            {
                $"    [{cause.Harm}] {cause.Title} ({Tests(cause)})",
                $"        repeat: {cause.Example.RepeatCommand}",
            }));
        }
        return lines;
    }

    private string[] Counts()
    {
        var tally = new Tally(_results);
        var hidden = _results.Any(result => result.Verdict == Verdict.Passed && result.ToStanding() != Standing.Clean);
        var target = started?.Target() is { } name ? $", against {name}" : "";
        return HasRules || hidden ? [$"SUMMARY: {tally} in {Wording.Count(tally.Total, "test")}{target}"] : [];
    }
}
