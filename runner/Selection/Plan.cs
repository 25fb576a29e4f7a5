using RunTests.Format;
using RunTests.Runner.Reporting;
using RunTests.Runner.Scheduling;

namespace RunTests.Runner.Selection;

/// <summary>A test that is to run. It is small on purpose: the file is read again when its turn comes.</summary>
/// <param name="Ignored">Its result cannot fail the run.</param>
internal sealed record PlannedTest(TestInfo Info, Parameters Parameters, Pace Pace, bool Ignored = false);

/// <summary>What a run will do.</summary>
/// <param name="Tests">In the order asked for, with repeats.</param>
internal sealed record Plan(IReadOnlyList<PlannedTest> Tests, IReadOnlyList<TestResult> Skipped, IReadOnlyList<string> Notices, int Seed);
