using RunTests.Engine.Torture;
using RunTests.Tests.Support;
using static RunTests.Tests.Support.TestText;

namespace RunTests.Tests.Engine.Torture;

[Platform(Exclude = "Win")]
[Parallelizable(ParallelScope.Children)]
internal sealed class TorturerTests
{
    private static readonly Scenario[] s_scenarios =
    [
        new("every failure is orderly", Failing("*) exit 27"), " 3 functions to make fail", "torture OK"),
        new("two failures leak", Failing("2|3) take 9 1"), "torture FAILED: function number 2 ", "lib.c:9", "-t2 2\n"),
        new("the last failure crashes", Failing("3) kill -SEGV $$"), "torture FAILED: function number 3 ", "crashed"),
        new("nothing is allocated", Test(Section("command", "true")), "SKIPPED: found no functions to make fail"),
    ];

    private static readonly Batch s_batch = new(s_scenarios, "-n", "-t", "-c", "./curl")
    {
        Prepare = SampleSuite.WriteDebugCurl,
    };

    [TestCaseSource(nameof(s_scenarios))]
    public Task EachAllocationFailsInTurn(Scenario scenario) => s_batch.AssertAsync(scenario);

    [Test]
    public void AShallowRunPicksTheSameAllocationsForTheSameSeed() => Assert.That(
        Torturer.Choose(100, only: null, shallow: 5, seed: 1),
        Has.Count.EqualTo(5).And.Ordered.And.Unique.And.EqualTo(Torturer.Choose(100, null, 5, seed: 1)).And.Not.EqualTo(
            Torturer.Choose(100, null, 5, seed: 2)));

    /// <summary>
    /// Makes three allocations, unless one is to fail: then the given branch of a <c>case</c> on its number runs.
    /// </summary>
    private static string Failing(string branch) =>
        Test(Section(
            "command",
            $"'case $CURL_MEMLIMIT in \"\") for n in 1 2 3; do take $n 8; give $n; done;; {branch};; esac'"));
}
