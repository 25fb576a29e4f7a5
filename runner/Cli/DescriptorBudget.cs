using System.Runtime.CompilerServices;
using RunTests.Runner.Scheduling;

namespace RunTests.Runner.Cli;

/// <summary>Keeps a run within the limit on open files. Past it the runtime cannot even start a thread, and dies without a verdict.</summary>
internal static class DescriptorBudget
{
    /// <summary>A slot's listeners, with the connections and files of its test.</summary>
    private const int PerSlot = 14;

    /// <summary>For the runner itself. Unless it is native, it keeps each assembly open.</summary>
    private static int Reserved => RuntimeFeature.IsDynamicCodeSupported ? 160 : 32;

    /// <summary>As many of the wanted slots as fit, with a notice if that is fewer.</summary>
    public static (Concurrency Concurrency, string? Notice) Fit(Concurrency wanted, int? limit)
    {
        var slots = Math.Max((limit - Reserved) / PerSlot ?? int.MaxValue, 1);
        return slots >= wanted.Slots
            ? (wanted, null)
            : (wanted with { Slots = slots }, $"Note: the limit of {limit} open files allows only -j{slots}; raise it with ulimit -n");
    }
}
