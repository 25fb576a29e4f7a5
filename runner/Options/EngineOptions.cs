using RunTests.Engine.Client;
using RunTests.Engine.Execution;
using RunTests.Engine.Scheduling;
using RunTests.Engine.Selection;
using RunTests.Engine.Suites;
using RunTests.Engine.Torture;
using RunTests.Proxy.Exploring;
using RunTests.Runner.History;

namespace RunTests.Runner.Options;

/// <summary>Gives each part of the engine the few settings that it needs.</summary>
internal static class EngineOptions
{
    public static Suite LocateSuite(Settings settings) => settings.Explore is not null ? new ExploreSuite() :
        SuiteLocator.Locate(new SuiteOptions(settings.Option("TESTDIR"), settings.Option("srcdir"), settings.Dialect)
        {
            Bundled = settings.Bundled,
            Words = settings.Words,
            StandsInForCurls = () => StartedAs().EndsWith(".pl", StringComparison.Ordinal),
        });

    public static SelectionOptions ForSelection(Settings settings, Suite suite)
    {
        var needsHistory = settings.OnlyFailed || settings.Jobs is not (0 or 1);
        var history = needsHistory ? HistoryPlace.Find(settings.Option("LOGDIR"), suite) : null;
        return new SelectionOptions
        {
            Words = settings is { Serve: { } served, Words: [] }
                ? [$"{served}"]
                : settings.Words.ConvertAll(suite.Resolve),
            ExcludeFiles = settings.ExcludeFiles,
            RunDisabled = settings.RunDisabled,
            Shuffle = settings.Shuffle,
            Seed = settings.Seed,
            Repeat = settings.Repeat,
            Filters = settings.Filters,
            OnlyFailed = settings.OnlyFailed,
            Subset = settings.Subset,
            Failed = history?.Failed,
            SharedDurations = settings.Durations,
            Durations = settings.Durations ?? history?.Durations,
            FlagNames = settings.Flags.SelectMany(group => group.Flags).SelectMany(flag => flag.Names),
        };
    }

    public static ClientOptions ForClient(Settings settings) => new()
    {
        Variables = settings.Options,
        NoValgrind = settings.NoValgrind || settings.Interactive,
        AlwaysTrace = settings.KeepLogs,
        Exports = settings.Exports,
        NoDebuginfod = settings.NoDebuginfod,
        Torture = settings.Torture,
        EventBased = settings.EventBased,
        DuplicateHandles = settings.DuplicateHandles,
        MaxTime = settings.MaxTime,
        Proxy = settings.Proxy,
        Debugger = settings.Debugger,
    };

    public static ExecutionOptions ForExecution(Settings settings, Suite suite) => new()
    {
        TimeoutSeconds = settings.Interactive ? 0 : settings.TimeoutSeconds,
        KeepLogs = settings.KeepLogs || settings.Serve is not null,
        ShowCommand = settings.Style.Verbose,
        ShowWire = settings.Style.ShowWire,
        RepeatCommand = (test, flags) => RepeatCommand.For(settings, suite.WordFor(test.Number, test.Variant), flags),
        BasePort = settings.BasePort,
        Strict = settings.Strict,
        KeepGoing = settings.KeepGoing,
        ShowLogs = settings.ShowLogs,
        Tolerance = settings.Tolerance,
    };

    public static ScheduleOptions ForSchedule(Settings settings) => new()
    {
        Torture = settings.Torture ? new TortureOptions(settings.TortureOnly, settings.Shallow) : null,
        Jobs = settings.Jobs,
        KeepGoing = settings.KeepGoing,
        MostFailures = settings.MostFailures,
        Retries = settings.Retries,
        Minimum = settings.Minimum,
        Shuffle = settings.Shuffle,
        Interactive = settings.Interactive,
        FixesPorts = settings.FixesPorts,
        Update = settings.Update,
        Strict = settings.Strict,
    };

    /// <summary>
    /// The runtime gives the program's real path, and only the kernel knows the name of a link to it.
    /// </summary>
    private static string StartedAs() => File.Exists("/proc/self/cmdline")
        ? File.ReadAllText("/proc/self/cmdline").Split('\0')[0]
        : Environment.GetCommandLineArgs()[0];
}
