using RunTests.Engine.Results;
using RunTests.Engine.Suites;

namespace RunTests.Engine.Selection;

/// <summary>
/// Narrows a plan by <c>--filter</c>, <c>--failed</c> and <c>--subset</c>. What they leave out is not reported as
/// skipped.
/// </summary>
internal static class Narrowing
{
    public static Plan Apply(Plan plan, SelectionOptions options, Suite suite)
    {
        var narrows = options.Filters.Count > 0 || options.Subset is not null;
        var unchosen = plan.Skipped.Where(skip => narrows && skip.Unchosen).Select(skip => skip.Test.Id).ToHashSet();
        plan = options.Filters.Count > 0 ? Filter(plan, unchosen, options.Filters) : plan;
        plan = options.OnlyFailed ? Failures(plan, options.Failed, suite) : plan;
        if (options.Subset is { } subset)
        {
            var shared = options.SharedDurations ?? new Dictionary<TestId, TimeSpan>();
            plan = Part(plan, subset.Choose(Chosen(plan, unchosen), shared), unchosen);
        }
        return options.Durations is { } durations ? WithMeasuredPace(plan, durations) : plan;
    }

    private static Plan Filter(Plan plan, HashSet<TestId> unchosen, IReadOnlyList<Predicate<TestInfo>> filters)
    {
        // A file too broken to show its name must fail, not vanish.
        plan = Keep(plan, test => test is { Name: "", Keywords: [] } || filters.All(filter => filter(test)));
        return Chosen(plan, unchosen).Any() ? plan : throw new UsageException("the filter matches no test");
    }

    private static Plan Failures(Plan plan, IReadOnlySet<TestId>? failures, Suite suite)
    {
        if (failures is null)
        {
            throw new UsageException(
                $"--failed needs an earlier run of this suite ({suite.Description}) from this folder, "
                + "and finds no readable record of one");
        }

        // A file that was too broken to show its parameters failed under its bare number, and the other way round.
        plan = Keep(plan, test => failures.Any(failed =>
            failed.Number == test.Id.Number && (failed == test.Id || failed.Variant == "" || test.Id.Variant == "")));
        return failures.Count == 0
            ? plan with { MayBeEmpty = true, Notices = [.. plan.Notices, "No test failed in the last run."] }
            : plan.Tests.Count + plan.Skipped.Count > 0 ? plan
            : throw new UsageException("the selection holds none of the tests that failed in the last run");
    }

    /// <summary>The first part reports the unchosen tests, so that the merged parts count what one run would.</summary>
    private static Plan Part(Plan plan, SubsetPart part, HashSet<TestId> unchosen)
    {
        plan = Keep(plan, test => unchosen.Contains(test.Id) ? part.Subset.Index == 0 : part.Tests.Contains(test.Id));
        return plan with { Part = part, MayBeEmpty = plan.Tests.Count == 0 };
    }

    private static Plan WithMeasuredPace(Plan plan, IReadOnlyDictionary<TestId, TimeSpan> durations) => plan with
    {
        Tests = PlannedTest.List(plan.Tests.Select(test =>
            durations.TryGetValue(test.Info.Id, out var measured)
                ? test with { Pace = test.Pace.Measured(measured) }
                : test)),
    };

    private static IEnumerable<TestId> Chosen(Plan plan, HashSet<TestId> unchosen) =>
        plan.Tests.Select(test => test.Info.Id).Concat(plan.Skipped.Select(skip => skip.Test.Id))
            .Where(id => !unchosen.Contains(id));

    private static Plan Keep(Plan plan, Func<TestInfo, bool> wanted) => plan with
    {
        Tests = PlannedTest.List(plan.Tests.Where(test => wanted(test.Info))),
        Skipped = ResultList.Of(plan.Skipped.Where(skip => wanted(skip.Test))),
    };
}
