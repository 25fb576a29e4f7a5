using RunTests.Runner.Cli;

namespace RunTests.Runner.SuiteSettings;

/// <summary>This folder's rows of the flag table.</summary>
internal static class SettingsFlags
{
    public static Flag[] Rows { get; } =
    [
        Flag.Text("-L", "FILE", "load a suite's settings; for a Perl file, those of the same name", SettingsFile.Load),
    ];
}
