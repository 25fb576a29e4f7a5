using RunTests.Runner.Cli;

namespace RunTests.Runner.Install;

/// <summary>This folder's rows of the flag table.</summary>
internal static class InstallFlags
{
    public static Flag[] Rows { get; } =
    [
        Flag.Switch("--init", "write a small suite and a target profile, here or in the folder named", s => s.Command = InitCommand.RunAsync),
        Flag.Text("--generate", "KIND", $"print the manual page or a shell's completions: {string.Join(", ", GenerateCommand.Kinds)}", (s, kind) => s.Command = GenerateCommand.For(kind)),
    ];
}
