using RunTests.Runner.Options;

namespace RunTests.Runner.Install;

/// <summary>Completion for fish.</summary>
internal static class FishCompletion
{
    public static string Write(IReadOnlyList<FlagGroup> groups) => $"""
        # fish completion for runtests, from: runtests --generate fish
        {string.Join('\n', groups.SelectMany(group => group.Flags).Select(Rule))}
        """;

    private static string Rule(Flag flag)
    {
        var hint = ValueHint.For(flag);
        var value = flag.Value != FlagValue.Required ? "" : hint.Files ? " -r" : " -x";
        var words = hint.Words.Count > 0 ? $" -a {Quote(string.Join(' ', hint.Words))}" : "";
        return $"complete -c runtests {string.Join(' ', flag.Names.Select(Name))}{value}{words} -d {Quote(flag.Help)}";
    }

    /// <summary>
    /// Even one letter is an "old" option to fish, since it would bundle "short" ones and <c>-am</c> is not <c>-a
    /// -m</c>.
    /// </summary>
    private static string Name(string name) =>
        name.StartsWith("--", StringComparison.Ordinal) ? $"-l {name[2..]}" : $"-o {name[1..]}";

    private static string Quote(string text) => $"'{text.Replace("\\", "\\\\").Replace("'", "\\'")}'";
}
