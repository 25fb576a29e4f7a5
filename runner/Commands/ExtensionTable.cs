using RunTests.Engine.Extension;
using RunTests.Engine.Fixtures;
using RunTests.Engine.Selection;
using RunTests.Engine.Tables;
using RunTests.Proxy.Joining;
using RunTests.Runner.Options;

namespace RunTests.Runner.Commands;

/// <summary>Every feature that takes part in the life of a test. An earlier one wraps the later ones.</summary>
internal static class ExtensionTable
{
    /// <summary>Creating one must start nothing: listing and linting use them too.</summary>
    /// <param name="outermost">What only one command adds.</param>
    public static RunTables Create(Settings settings, params ITestExtension[] outermost) => new(
    [
        .. outermost,
        new FixtureExtension(),
        new ProxyExtension(settings.Target)
        {
            Selection = settings.Words,
            HasClientProxy = settings.Proxy is not null,
            Torture = EngineOptions.ForSchedule(settings).Torture,
            Seed = settings.Seed ?? SelectionOptions.UsualSeed,
            Explore = settings.Explore is { } exchanges ? ExploreFlags.Read(settings, exchanges) : null,
        },
    ]);
}
