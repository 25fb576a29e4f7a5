using RunTests.Runner.Install;
using RunTests.Runner.SuiteSettings;

namespace RunTests.Runner.Cli;

/// <summary>Every flag, grouped by task.</summary>
internal static class FlagTable
{
    public static IReadOnlyList<(string Task, Flag[] Flags)> Groups { get; } =
    [
        ("Choosing tests", [.. CoreFlags.Selecting, .. ReportFlags.Selecting]),
        ("Running", [.. CoreFlags.Running, .. SettingsFlags.Rows]),
        ("The program under test", CoreFlags.Program),
        ("A proxy under test", TargetFlags.Rows),
        ("Memory checks and debugging", CoreFlags.Debugging),
        ("Console output", CoreFlags.Output),
        ("Reports", ReportFlags.Reports),
        ("Many machines", ReportFlags.Splitting),
        ("Instead of a run", [.. InstallFlags.Rows, .. CoreFlags.Commands]),
        ("Accepted for runtests.pl's sake, with nothing to do", CoreFlags.Inert),
    ];

    public static IEnumerable<Flag> Rows => Groups.SelectMany(group => group.Flags);
}
