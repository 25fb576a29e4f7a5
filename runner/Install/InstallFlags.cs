using RunTests.Runner.Cli;

namespace RunTests.Runner.Install;

/// <summary>This folder's rows of the flag table.</summary>
internal static class InstallFlags
{
    public static Flag[] Rows { get; } =
    [
        Flag.Text("--generate", "KIND", $"print the manual page or a shell's completions: {string.Join(", ", GenerateCommand.Kinds)}", (s, kind) => s.Command = GenerateCommand.For(kind)),
    ];
}
