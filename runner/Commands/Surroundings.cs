using System.Runtime.CompilerServices;
using RunTests.Engine;
using RunTests.Engine.Scheduling;

namespace RunTests.Runner.Commands;

/// <summary>
/// What a run needs of the process that it is started in. Out of descriptors, the runtime cannot even start a thread,
/// and dies without a verdict.
/// </summary>
internal static class Surroundings
{
    /// <summary>A slot's listeners, with the connections and files of its test.</summary>
    private const int DescriptorsPerSlot = 14;

    /// <summary>For the runner itself. Unless it is native, it keeps each assembly open.</summary>
    private static int ReservedDescriptors => RuntimeFeature.IsDynamicCodeSupported ? 160 : 32;

    /// <param name="descriptors">The limit on open files, if there is one.</param>
    public static void RequireUsable(int? descriptors)
    {
        var least = ReservedDescriptors + DescriptorsPerSlot;
        if (descriptors is { } limit && limit < least)
        {
            throw new UsageException(
                $"the limit of {limit} open files is too low; raise it to {least} or more with ulimit -n");
        }
        if (!HasWorkingFolder())
        {
            throw new UsageException("the current folder has been removed, or its name is not UTF-8; start in another");
        }
    }

    /// <summary>As many of the wanted slots as there are descriptors for, with a notice if that is fewer.</summary>
    public static (Concurrency Concurrency, string? Notice) Fit(Concurrency wanted, int? descriptors) =>
        descriptors is { } limit && (limit - ReservedDescriptors) / DescriptorsPerSlot is var slots
            && slots < wanted.Slots
            ? (wanted with { Slots = slots },
                $"Note: the limit of {limit} open files allows only -j{slots}; raise it with ulimit -n")
            : (wanted, null);

    private static bool HasWorkingFolder()
    {
        try
        {
            return Directory.Exists(Directory.GetCurrentDirectory());
        }
        catch (IOException)
        {
            return false;
        }
    }
}
