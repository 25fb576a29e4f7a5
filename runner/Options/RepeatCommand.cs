using RunTests.Engine.Client;

namespace RunTests.Runner.Options;

/// <summary>Writes the command line that runs one test again as this run did.</summary>
internal static class RepeatCommand
{
    /// <summary>The flags that can change a test's verdict. The rest choose tests or shape reports.</summary>
    private static readonly string[] s_kept =
        [.. TestedFlags.Names, "-o", "-f", "-n", "-m", "-b", "--bundled", "--dialect", "--timeout"];

    public static string For(Settings settings, string test, params string[] extra)
    {
        var flags = settings.Given.Where(given => s_kept.Contains(given.Flag.Name))
            .SelectMany(given => given.Flag.Value switch
        {
            FlagValue.Required => [given.Flag.Name, given.Value],
            _ => new[] { given.Flag.Name + given.Value },
        });
        var source = Environment.GetEnvironmentVariable("srcdir") is { Length: > 0 } folder
            ? $"srcdir={ShellWords.Quote(folder)} "
            : "";
        return Format.Latin1.FromSystem(
            $"{source}runtests {string.Join(' ', flags.Concat(extra).Append(test).Select(ShellWords.Quote))}");
    }
}
