using System.Text.RegularExpressions;
using RunTests.Format;

namespace RunTests.Servers.Programs;

/// <summary>
/// Fills in a profile's text. <c>%NAME</c> is a variable and <c>%%</c> a percent sign. In a block,
/// <c>%if NAME</c> (or <c>!NAME</c>), <c>%else</c> and <c>%endif</c> choose lines by whether a variable is
/// empty, and <c>%for NAME in LIST</c> to <c>%endfor</c> repeats them, with <c>%INDEX</c> counting from 1.
/// </summary>
internal sealed partial class ProfileTemplate(ProgramProfile profile, IReadOnlyDictionary<string, string> variables, IReadOnlyDictionary<string, IReadOnlyList<string>> lists)
{
    public static bool IsName(string word) => Variable().Match($"%{word}").Length == word.Length + 1 && word != "%";

    /// <summary>The content of a block.</summary>
    public string Text(Section block) => string.Concat(Choose(block.Lines, 0).Select(chosen => chosen.Scope.Fill(chosen.Line.Text, chosen.Line)));

    /// <summary>The lines of a block that are not blank or comments; none for a missing block.</summary>
    public IEnumerable<SourceLine> Lines(Section? block) =>
        Statements(block).Select(chosen => chosen.Line with { Text = chosen.Scope.Fill(ProfileWords.Trim(chosen.Line.Text), chosen.Line) });

    /// <summary>The words of each line of a block.</summary>
    public IEnumerable<string[]> Commands(Section? block) =>
        Statements(block).Select(chosen => chosen.Scope.Words(ProfileWords.Split(chosen.Line.Text), chosen.Line)).Where(words => words.Length > 0);

    /// <summary>A value never splits a word. A word that is just a list becomes one word for each item.</summary>
    public string[] Words(IEnumerable<string> words, SourceLine at) =>
        [.. words.SelectMany(word => word.StartsWith('%') && lists.TryGetValue(word[1..], out var items) ? items : [Fill(word, at)])];

    public string Fill(string text, SourceLine at) => Variable().Replace(text, match => match.Value == "%%" ? "%" : Value(match.Value[1..], at));

    // Three letters at least, which leaves the likes of %T in a server's log format alone.
    [GeneratedRegex("%%|%[A-Z][A-Z0-9_]{2,}")]
    private static partial Regex Variable();

    private static string[] Directive(SourceLine line) =>
        line.Text.Contains('%') && ProfileWords.Split(line.Text) is ["%if" or "%else" or "%endif" or "%for" or "%endfor", ..] words ? words : [];

    private string Value(string name, SourceLine at)
    {
        if (variables.TryGetValue(name, out var value))
        {
            return value;
        }
        var near = Spelling.Nearest(name, variables.Keys.Concat(lists.Keys));
        return lists.TryGetValue(name, out var items)
            ? string.Join(' ', items)
            : throw profile.Error($"unknown variable %{name}", near is null ? "write %% for a percent sign" : $"did you mean %{near}?", at);
    }

    private IEnumerable<(SourceLine Line, ProfileTemplate Scope)> Statements(Section? block) =>
        Choose(block?.Lines ?? [], 0).Where(chosen => !ProfileWords.IsBlankOrComment(chosen.Line.Text));

    /// <summary>The lines that the directives leave, each with the variables that hold there.</summary>
    private List<(SourceLine Line, ProfileTemplate Scope)> Choose(IReadOnlyList<SourceLine> lines, int depth)
    {
        var chosen = new List<(SourceLine, ProfileTemplate)>();
        for (var index = 0; index < lines.Count; index++)
        {
            var line = lines[index];
            switch (Directive(line))
            {
                case []:
                    chosen.Add((line, this));
                    break;
                case [_, ..] when depth == Limits.Nesting:
                    throw profile.Error($"directives are nested over the limit of {Limits.Nesting}", "", line);
                case ["%if", var condition]:
                    var (then, otherwise) = Body(lines, ref index, "%endif");
                    var holds = Value(condition.TrimStart('!'), line).Length > 0 != condition.StartsWith('!');
                    chosen.AddRange(Choose(holds ? then : otherwise, depth + 1));
                    break;
                case ["%for", var name, "in", var list] when IsName(name) && lists.TryGetValue(list, out var items):
                    var (body, _) = Body(lines, ref index, "%endfor");
                    chosen.AddRange(items.SelectMany((item, position) => With(name, item, position + 1).Choose(body, depth + 1)));
                    break;
                default:
                    throw profile.Error("this directive is misplaced or malformed", "write %if NAME, %else, %endif; or %for NAME in LIST, %endfor", line);
            }
        }
        return chosen;
    }

    /// <summary>The lines of the directive at an index, before and after its <c>%else</c>. Moves the index to its end.</summary>
    private (List<SourceLine> Then, List<SourceLine> Otherwise) Body(IReadOnlyList<SourceLine> lines, ref int index, string end)
    {
        var opening = lines[index];
        List<SourceLine> then = [], otherwise = [], current = then;
        for (var depth = 0; ++index < lines.Count;)
        {
            var word = Directive(lines[index]).FirstOrDefault();
            if (depth == 0 && word == end)
            {
                return (then, otherwise);
            }
            if (depth == 0 && word == "%else" && end == "%endif" && current == then)
            {
                current = otherwise;
                continue;
            }
            depth += word is "%if" or "%for" ? 1 : word is "%endif" or "%endfor" ? -1 : 0;
            current.Add(lines[index]);
        }
        throw profile.Error("this directive is never closed", $"add {end}", opening);
    }

    private ProfileTemplate With(string name, string item, int position) =>
        new(profile, new Dictionary<string, string>(variables) { [name] = item, ["INDEX"] = $"{position}" }, lists);
}
