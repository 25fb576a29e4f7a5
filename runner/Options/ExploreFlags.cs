using RunTests.Engine;
using RunTests.Proxy.Exploring;

namespace RunTests.Runner.Options;

/// <summary>Turns the command line into the options of an exploration.</summary>
internal static class ExploreFlags
{
    public static ExploreOptions Read(Settings settings, int exchanges)
    {
        if (settings.Torture || settings.Update || settings.Interactive || settings.Bundled)
        {
            throw new UsageException(
                "--explore makes its own exchanges, so it does not go with -t, -g, --serve, --update or --bundled");
        }
        if (File.Exists(settings.FoundFolder) || settings.FoundFolder.Length == 0)
        {
            throw new UsageException(
                $"--explore needs a folder for its tests, and '{settings.FoundFolder}' is none; name one with --found");
        }
        var jobs = Math.Max(1, settings.Jobs ?? (8 * Environment.ProcessorCount));
        return new(exchanges, settings.FoundFolder, jobs, Console.Out.WriteLine);
    }
}
