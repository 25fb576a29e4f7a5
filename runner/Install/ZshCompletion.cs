using RunTests.Runner.Options;

namespace RunTests.Runner.Install;

/// <summary>Completion for zsh, as a file for a folder of <c>$fpath</c>.</summary>
internal static class ZshCompletion
{
    public static string Write(IReadOnlyList<FlagGroup> groups) => $"""
        #compdef runtests
        # zsh completion for runtests, from: runtests --generate zsh
        _arguments \
        {string.Join('\n', groups.SelectMany(group => group.Flags).SelectMany(flag => flag.Names.Select(name => $"    {Quote(Specification(flag, name))} \\")))}
            '*:selection:_files'
        """;

    /// <summary>The star lets a flag be repeated, and the equals sign lets its value follow one.</summary>
    private static string Specification(Flag flag, string name)
    {
        var help = flag.Help.Replace("\\", "\\\\").Replace("[", "\\[").Replace("]", "\\]");
        return flag.Value == FlagValue.Required
            ? $"*{name}{(name.StartsWith("--", StringComparison.Ordinal) ? "=" : "")}[{help}]"
                + $":{flag.Placeholder.Replace(":", "\\:")}:{Action(ValueHint.For(flag))}"
            : $"{name}[{help}]";
    }

    private static string Action(ValueHint hint)
    {
        var suffix = hint.Words.Any(word => word.EndsWith('=')) ? "-S '' " : "";
        var words = hint.Words.Count > 0 ? $"compadd {suffix}-- {string.Join(' ', hint.Words)}" : null;
        string?[] commands = [words, hint.Files ? "_files" : null];
        return commands is [null, null] ? " " : $"{{{string.Join("; ", commands.OfType<string>())}}}";
    }

    private static string Quote(string text) => $"'{text.Replace("'", @"'\''")}'";
}
