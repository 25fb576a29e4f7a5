using RunTests.Engine.Selection;

namespace RunTests.Engine.Scheduling;

/// <summary>
/// How many tests may run at once. A test is taken to compute while it is young, and to wait after
/// that. So a few busy tests keep the cores full, and any number of waiting ones overlap with them.
/// </summary>
/// <param name="Busy">How many computing tests the cores can carry without starving any.</param>
/// <param name="Adaptive">Keep to <paramref name="Busy"/> always, not only while a timing-sensitive test runs.</param>
internal sealed record Concurrency(int Slots, int Busy, bool Adaptive)
{
    private const int MostSleepers = 96;

    /// <param name="sleepers">How many of the tests are known to sleep. They get slots beside the usual ones.</param>
    public static Concurrency Choose(ScheduleOptions options, bool valgrind, int tests, int sleepers = 0)
    {
        // This count respects the affinity mask and a container's CPU quota.
        var cores = Environment.ProcessorCount;
        var chosen = valgrind ? cores + 1 : options.Torture is not null ? cores * 3
            : Math.Min((cores * 32) + Math.Min(sleepers, MostSleepers), Math.Max(256, cores * 2));
        var slots = options.Interactive || options.FixesPorts ? 1 : Math.Max(options.Jobs ?? chosen, 1);
        return new Concurrency(
            options.Torture is not null ? slots : Math.Clamp(tests, 1, slots), (cores * 2) + 1,
            Adaptive: options.Jobs is null);
    }

    /// <summary>Whether one more test may start beside those that are running.</summary>
    public bool Admits(IReadOnlyCollection<(Pace Pace, TimeSpan Age)> running)
    {
        var protecting = running.Any(test => test.Pace.Sensitive);
        return running.Count < Slots
            && (!(Adaptive || protecting) || running.Count(test => test.Age < test.Pace.Computes) < Busy);
    }
}
