using RunTests.Engine;
using RunTests.Runner.Commands;
using RunTests.Runner.Options;

namespace RunTests.Runner.Install;

/// <summary><c>--generate</c>: prints a file to install. Those about flags are made from the flag table.</summary>
internal static class GenerateCommand
{
    private static readonly OrderedDictionary<string, Func<IReadOnlyList<FlagGroup>, string>> s_writers = new()
    {
        ["man"] = ManualPage.Write,
        ["bash"] = BashCompletion.Write,
        ["zsh"] = ZshCompletion.Write,
        ["fish"] = FishCompletion.Write,
        ["notices"] = _ => Notices.Text(),
    };

    public static IEnumerable<string> Kinds => s_writers.Keys;

    public static Func<Settings, Task<int>> For(string kind) => s_writers.TryGetValue(kind, out var write)
        ? settings => PrintAsync(write(settings.Flags))
        : throw new UsageException($"--generate needs one of {string.Join(", ", Kinds)}, not '{kind}'");

    private static async Task<int> PrintAsync(string text)
    {
        await using var output = StandardOutput.Open();
        await output.WriteLineAsync(text.ReplaceLineEndings("\n"));
        return ExitCode.Success;
    }
}
