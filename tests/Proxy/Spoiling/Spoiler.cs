using System.Collections.Concurrent;
using RunTests.Engine.Extension;
using RunTests.Engine.Results;
using RunTests.Proxy.Cases;
using RunTests.Proxy.Joining;
using RunTests.Proxy.Judging;
using RunTests.Proxy.Traffic;

namespace RunTests.Tests.Proxy.Spoiling;

/// <summary>
/// Takes part in a run. It spoils each test's exchange in every way, and notes the checks that never miss.
/// </summary>
internal sealed class Spoiler(bool isReverse) : ITestExtension
{
    /// <summary>
    /// The words that look only at what <see cref="Spoils"/> can change. Any other looks at a feature's own records.
    /// </summary>
    private static readonly CheckRule[] s_reached =
    [
        .. MessageChecks.Rows,
        .. OutcomeChecks.Rows,
        .. BackendChecks.Rows,
        .. CourseChecks.Rows,
    ];

    /// <summary>For each test that ran, what could not be made to miss.</summary>
    public ConcurrentDictionary<TestId, List<string>> Unmoved { get; } = new();

    public TestResult Review(TestRun run, TestResult result)
    {
        if (Stage.Find(run.Exchange) is { } stage && ProxyTables.Vocabulary.Language.TryRead(run.Test) is { } test)
        {
            Unmoved[run.Id] = test.Requirements.Count > 0 ? Try(stage, test)
                : result.Failure is { Kind: FailureKind.Expectation, Subject: not ("expect" or "target") } ? []
                : ["its exact checks"];
        }
        return result;
    }

    /// <summary>
    /// Every line or <c>either</c> within reach must miss, and some check must do so though requests arrive.
    /// </summary>
    public List<string> Try(Stage recorded, ProxyCase test)
    {
        var unmoved = test.Requirements.Where(requirement => requirement.Expectations.All(IsWithinReach)).ToList();

        // Advice must not stand in for a binding check that is out of reach.
        var adviceCounts = test.Expectations.All(check => check.Force == Force.Should || IsWithinReach(check));
        var (hadArrivals, hasMissed) = (!recorded.Backends.Requests.IsEmpty, false);
        foreach (var stage in new Spoils(recorded, test).All().Prepend(recorded)
            .TakeWhile(_ => !hasMissed || unmoved.Count > 0))
        {
            var misses = Judge.Misses(test.Requirements, new(stage, isReverse), isScripted: false);
            var missed = misses.Select(miss => miss.Expected).OfType<Expectation>().ToList();
            unmoved.RemoveAll(requirement => requirement.Expectations.Any(missed.Contains));
            hasMissed |= missed.Exists(check => adviceCounts || check.Force != Force.Should)
                && !(hadArrivals && stage.Backends.Requests.IsEmpty);
        }
        var lines = unmoved
            .Select(requirement => requirement.Expectations.Select(check => check.Words.Line.Text.Trim()).Distinct());
        return [.. lines.Select(texts => string.Join(" | ", texts)), .. hasMissed ? [] : new[] { "any of its checks" }];
    }

    private static bool IsWithinReach(Expectation check) =>
        check.Words.Line.Text.Split(' ', StringSplitOptions.RemoveEmptyEntries)
            .Where(word => word is not ("must" or "should" or ['/' or (>= '0' and <= '9'), ..]))
            .Append("")
            .ToList() is [var subject, var part, ..]
        && s_reached.Any(rule => rule.Subject == subject && (rule.Part.Length == 0 || rule.Part == part));
}
