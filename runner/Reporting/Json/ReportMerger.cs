using RunTests.Engine.Results;

namespace RunTests.Runner.Reporting.Json;

/// <summary>
/// Joins the JSON reports of the parts of a split into the events of one run, which fails unless the parts are all
/// there, once each.
/// </summary>
internal sealed class ReportMerger
{
    private readonly List<StoredRun> _parts = [];
    private readonly List<string> _errors = [];

    private ReportMerger()
    {
    }

    /// <param name="minimum">The least number of tests that must have run in all.</param>
    /// <param name="review">Has the last word on each result.</param>
    public static List<RunEvent> Merge(
        IEnumerable<string> paths, int minimum, Func<TestResult, TestResult>? review = null)
    {
        var merger = new ReportMerger();
        foreach (var path in paths)
        {
            merger.Add(path);
        }
        merger.FindMissingParts();
        return merger.Events(minimum, review ?? (result => result));
    }

    /// <summary>A run without <c>--subset</c> is the one part of itself.</summary>
    private static Subset SubsetOf(StoredRun part) =>
        part.Started.Subset is { } subset ? new Subset(subset.Index, subset.Count) : new Subset(0, 1);

    private void Add(string path)
    {
        try
        {
            Add(JsonReportReader.Read(path));
        }
        catch (Exception error)
            when (error is IOException or UnauthorizedAccessException or InvalidDataException or ArgumentException)
        {
            _errors.Add(error is InvalidDataException ? error.Message : $"{path} cannot be read: {error.Message}");
        }
    }

    private void Add(StoredRun part)
    {
        if (WhyUnusable(part) is { } reason)
        {
            _errors.Add(reason);
            return;
        }
        _parts.Add(part);
        if (part.Finished is null or { End: not RunEnd.Completed })
        {
            _errors.Add($"part {SubsetOf(part)} is unfinished: {part.Path} ends before all its tests had run");
        }
        else if (part.Finished.Results != part.Results.Count)
        {
            _errors.Add(
                $"part {SubsetOf(part)} is incomplete: {part.Path} holds {part.Results.Count} of its "
                + $"{part.Finished.Results} results");
        }
        else if (!part.Finished.Succeeded && part.Results.All(result => result.ToOutcome() != Outcome.Failed))
        {
            _errors.Add(
                $"part {SubsetOf(part)} failed although none of its tests did: "
                + $"see the output of the run that wrote {part.Path}");
        }
    }

    private string? WhyUnusable(StoredRun part)
    {
        var subset = SubsetOf(part);
        if (Subset.Parse(subset.ToString()) is null)
        {
            return $"{part.Path} is damaged: there can be no part {subset}";
        }
        if (_parts is [var first, ..]
            && (SubsetOf(first).Count != subset.Count || first.Started.Subset?.Split != part.Started.Subset?.Split))
        {
            return $"{part.Path} and {first.Path} are parts of different splits: "
                + "all parts need the same suite, selection, count and durations file";
        }
        if (part.Target is { } target
            && _parts.Find(other => Misses.Steady(other.Target ?? target) != Misses.Steady(target)) is { } unlike)
        {
            return $"{part.Path} tested {target}, but {unlike.Path} tested {unlike.Target}";
        }
        return _parts.Find(other => SubsetOf(other) == subset) is { } twin
            ? $"part {subset} is repeated: in {twin.Path} and {part.Path}"
            : null;
    }

    private void FindMissingParts()
    {
        var count = _parts is [var first, ..] ? SubsetOf(first).Count : 0;
        var missing = Enumerable.Range(0, count).Select(index => new Subset(index, count))
            .Except(_parts.Select(SubsetOf));
        _errors.AddRange(missing.Select(subset => $"part {subset} is missing"));
    }

    private List<RunEvent> Events(int minimum, Func<TestResult, TestResult> review)
    {
        var (joined, slots) = JoinResults();
        var results = joined.ConvertAll(result => result.WillRetry ? result : review(result));
        var elapsed = _parts.Select(part => JsonResults.Time(part.Finished?.Elapsed ?? 0))
            .Concat(results.Select(EndOf)).DefaultIfEmpty().Max();
        string[] banner =
        [
            .. JsonResults.Items(_parts.FirstOrDefault()?.Started.Banner),
            $"Merged: {_parts.Count} parts",
        ];
        var started = _parts.Select(part => part.Started.Time).DefaultIfEmpty(DateTimeOffset.Now).Min();
        var subject = _parts.SelectMany(part => part.Subject)
            .DistinctBy(fact => (fact.Label, Misses.Steady(fact.Value)));
        var total = results.Count(result => result.Verdict != Verdict.Skipped);
        List<RunEvent> events = [new RunStarted(started, banner, total, slots) { Subject = [.. subject] }];
        var count = 0;
        foreach (var result in results)
        {
            count += result.Verdict == Verdict.Skipped ? 0 : 1;
            events.Add(new TestFinished(result, count, EndOf(result)));
        }
        events.Add(new RunFinished(results, elapsed, RunEnd.Completed, minimum) { Errors = _errors });
        return events;
    }

    /// <summary>Lays the parts side by side, as if they had started together on one machine.</summary>
    private (List<TestResult> Results, int Slots) JoinResults()
    {
        var results = new List<TestResult>();
        var slots = 0;
        foreach (var part in _parts.OrderBy(part => SubsetOf(part).Index))
        {
            results.AddRange(
                part.Results.Select(result => result.Slot == 0 ? result : result with { Slot = slots + result.Slot }));
            slots += part.Started.Slots;
        }
        return ([.. results.OrderBy(EndOf)], slots);
    }

    private static TimeSpan EndOf(TestResult result) => result.Timings.Start + result.Timings.Total;
}
