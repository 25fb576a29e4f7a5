using RunTests.Runner.Options;

namespace RunTests.Runner.Install;

/// <summary>Completion for bash. It does not need the bash-completion package.</summary>
internal static class BashCompletion
{
    public static string Write(IReadOnlyList<FlagGroup> groups) => $$"""
        # bash completion for runtests, from: runtests --generate bash
        _runtests() {
            local current=${COMP_WORDS[COMP_CWORD]} previous=${COMP_WORDS[COMP_CWORD-1]} words= files=
            # bash makes a word of the equals sign in --flag=value and NAME=VALUE.
            if [[ $current == = ]]; then
                current=
            elif [[ $previous == = ]]; then
                previous=${COMP_WORDS[COMP_CWORD-2]}
            fi
            case $previous in
        {{string.Join('\n', groups.SelectMany(group => group.Flags).Where(flag => flag.Value == FlagValue.Required).Select(Case))}}
            *) [[ $current == -* ]] && words='{{string.Join(' ', groups.SelectMany(group => group.Flags).SelectMany(flag => flag.Names))}}' || files=yes ;;
            esac
            local word
            COMPREPLY=()
            while IFS= read -r word; do
                COMPREPLY+=("$word")
            done < <(compgen -W "$words" ${files:+-f} -- "$current")
            [[ ${COMPREPLY[0]-} != *= ]] || compopt -o nospace 2>/dev/null
            [[ -z $files ]] || compopt -o filenames 2>/dev/null
            return 0
        }
        complete -F _runtests runtests
        """;

    private static string Case(Flag flag)
    {
        var hint = ValueHint.For(flag);
        var words = hint.Words.Count > 0 ? $" words='{string.Join(' ', hint.Words)}'" : "";
        return $"    {string.Join(" | ", flag.Names)}){words}{(hint.Files ? " files=yes" : "")} ;;";
    }
}
