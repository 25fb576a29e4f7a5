using RunTests.Engine.Client;
using RunTests.Engine.Diffing;
using RunTests.Engine.Results;
using RunTests.Format.Dialects;
using RunTests.Proxy.Targets;
using RunTests.Runner.Reporting;
using RunTests.Servers;

namespace RunTests.Runner.Options;

/// <summary>What the command line asks for. Flags fill it in; after parsing it is only read.</summary>
internal sealed class Settings
{
    /// <summary>What to do instead of running tests.</summary>
    public Func<Settings, Task<int>>? Command { get; set; }

    public IReadOnlyList<string> Arguments { get; init; } = [];

    /// <summary>Every flag that there is, grouped by task.</summary>
    public IReadOnlyList<FlagGroup> Flags { get; init; } = [];

    /// <summary>The flags as given, each with its value or "".</summary>
    public List<(Flag Flag, string Value)> Given { get; } = [];

    /// <summary>The arguments that are not flags: numbers, ranges and keywords.</summary>
    public List<string> Words { get; } = [];

    public Dictionary<string, string> Options { get; } = [];

    public List<string> ExcludeFiles { get; } = [];

    public bool Bundled { get; set; }

    public bool RunDisabled { get; set; }

    public bool Shuffle { get; set; }

    public int? Seed { get; set; }

    public int Repeat { get; set; } = 1;

    public Dialect? Dialect { get; set; }

    /// <summary>A test must match them all.</summary>
    public List<Predicate<TestInfo>> Filters { get; } = [];

    public bool OnlyFailed { get; set; }

    public Subset? Subset { get; set; }

    public IReadOnlyDictionary<TestId, TimeSpan>? Durations { get; set; }

    public bool KeepGoing { get; set; }

    /// <summary>0 without <c>-j</c>; null for a bare <c>-j</c>.</summary>
    public int? Jobs { get; set; } = 0;

    public int? MostFailures { get; set; }

    public int Retries { get; set; }

    public int? TimeoutSeconds { get; set; }

    public int? Minimum { get; set; }

    public bool Strict { get; set; }

    public bool KeepLogs { get; set; }

    public int BasePort { get; set; }

    public bool EventBased { get; set; }

    public bool DuplicateHandles { get; set; }

    public int MaxTime { get; set; }

    public string? Proxy { get; set; }

    public TargetOptions Target { get; } = new();

    public bool NoValgrind { get; set; }

    public bool NoDebuginfod { get; set; }

    /// <summary>How many exchanges <c>--explore</c> makes; null without it.</summary>
    public int? Explore { get; set; }

    /// <summary>Where the runner writes tests of its own making.</summary>
    public string FoundFolder { get; set; } = "found";

    public bool Torture { get; set; }

    public int? TortureOnly { get; set; }

    public int Shallow { get; set; }

    public Debugger Debugger { get; set; }

    public int? Serve { get; set; }

    public ConsoleStyle Style { get; set; } = new();

    public bool ShowLogs { get; set; }

    public bool BuildInfo { get; set; }

    /// <summary>The file of each report that is asked for, by its flag.</summary>
    public Dictionary<string, string> Reports { get; } = [];

    public string? Baseline { get; set; }

    public string? SaveBaseline { get; set; }

    public bool Update { get; set; }

    /// <summary>As the settings files of <c>-L</c> state it. Checks read <see cref="Tolerance"/>.</summary>
    public ProxyTolerance StatedTolerance { get; set; } = ProxyTolerance.None;

    /// <summary>With no proxy in between, nothing excuses a difference.</summary>
    public ProxyTolerance Tolerance => Proxy is null ? ProxyTolerance.None : StatedTolerance;

    public List<Export> Exports { get; } = [];

    /// <summary>Which settings file stood in for which Perl file.</summary>
    public List<string> Notices { get; } = [];

    /// <summary>Only one server can listen on a given port, so there is one slot.</summary>
    public bool FixesPorts =>
        Options.Count > 0 && ServerTable.Rows.Any(kind => kind.Variables.Any(Options.ContainsKey));

    /// <summary>A person is at the keyboard, so there is one slot and no time limit.</summary>
    public bool Interactive => Debugger != Debugger.None || Serve is not null;

    /// <summary>Only some of the suite's tests are asked for.</summary>
    public bool Selects => Words.Count + Filters.Count > 0 || OnlyFailed || Subset is not null;

    public string? Option(string name) => Options.GetValueOrDefault(name);
}
