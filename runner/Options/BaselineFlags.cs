using RunTests.Engine;
using RunTests.Runner.Baselines;

namespace RunTests.Runner.Options;

/// <summary>Gives the baselines the few settings that they need.</summary>
internal static class BaselineFlags
{
    /// <summary>Null for a run that neither reads nor saves a baseline.</summary>
    public static BaselineGate? Open(Settings settings, bool namesProxy, bool selects)
    {
        if (settings is { Baseline: null, SaveBaseline: null })
        {
            return null;
        }
        return settings.Update || settings.Interactive
            ? throw new UsageException("a baseline needs a plain run, without --update, -g or --serve")
            : new BaselineGate(new(settings.Baseline, settings.SaveBaseline, settings.Strict, namesProxy, selects));
    }
}
