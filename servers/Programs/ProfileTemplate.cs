using System.Text.RegularExpressions;
using RunTests.Format;

namespace RunTests.Servers.Programs;

/// <summary>
/// Fills in a profile's text. <c>%NAME</c> is a variable and <c>%%</c> a percent sign. In a block,
/// <c>%if NAME</c> (or <c>!NAME</c>), <c>%else</c> and <c>%endif</c> choose lines by whether a variable is
/// empty, and <c>%for NAME in LIST</c> to <c>%endfor</c> repeats them, with <c>%INDEX</c> counting from 1.
/// <c>%if NAME &gt;= 1.2</c> compares a version, and <c>%place NAME</c> stands for the caller's text of that name.
/// </summary>
internal sealed partial record ProfileTemplate(
    ProgramProfile Profile,
    IReadOnlyDictionary<string, string> Variables,
    IReadOnlyDictionary<string, IReadOnlyList<string>> Lists)
{
    private const string Usage = "write %if NAME, %else, %endif; or %for NAME in LIST, %endfor; or %place NAME";

    public IReadOnlyDictionary<string, IReadOnlyList<ProfileScope>> Scopes { get; init; } =
        new Dictionary<string, IReadOnlyList<ProfileScope>>();

    public IReadOnlyDictionary<string, Section> Additions { get; init; } = new Dictionary<string, Section>();

    /// <summary>The addition whose lines are being filled in; null for the profile's own.</summary>
    private Section? Source { get; init; }

    public static bool IsName(string word) => Variable().Match($"%{word}").Length == word.Length + 1 && word != "%";

    /// <summary>The name that a <c>%place</c> line marks; null for any other line.</summary>
    public static string? PlaceOf(SourceLine line) => Directive(line) is ["%place", var name] ? name : null;

    /// <summary>The content of a block.</summary>
    public string Text(Section block) =>
        string.Concat(Choose(block.Lines, 0).Select(chosen => chosen.Scope.Fill(chosen.Line.Text, chosen.Line)));

    /// <summary>The lines of a block that are not blank or comments; none for a missing block.</summary>
    public IEnumerable<SourceLine> Lines(Section? block) =>
        from chosen in Statements(block)
        select chosen.Line with { Text = chosen.Scope.Fill(ProfileWords.Trim(chosen.Line.Text), chosen.Line) };

    /// <summary>The words of each line of a block.</summary>
    public IEnumerable<string[]> Commands(Section? block) =>
        Statements(block)
            .Select(chosen => chosen.Scope.Words(ProfileWords.Split(chosen.Line.Text), chosen.Line))
            .Where(words => words.Length > 0);

    /// <summary>A value never splits a word. A word that is just a list becomes one word for each item.</summary>
    public string[] Words(IEnumerable<string> words, SourceLine at) =>
        [.. words.SelectMany(word =>
            word is ['%', .. var name] && Lists.TryGetValue(name, out var items) ? items : [Fill(word, at)])];

    public string Fill(string text, SourceLine at) =>
        Variable().Replace(text, match => match.Value == "%%" ? "%" : Value(match.Value[1..], at));

    // Three letters at least, which leaves the likes of %T in a server's log format alone.
    [GeneratedRegex("%%|%[A-Z][A-Z0-9_]{2,}")]
    private static partial Regex Variable();

    private static string[] Directive(SourceLine line) =>
        line.Text.Contains('%')
        && ProfileWords.Split(line.Text) is ["%if" or "%else" or "%endif" or "%for" or "%endfor" or "%place", ..] words
            ? words
            : [];

    private static Dictionary<string, T> Overlay<T>(
        IReadOnlyDictionary<string, T> under,
        IReadOnlyDictionary<string, T> over) =>
        over.Concat(under).DistinctBy(pair => pair.Key).ToDictionary();

    private TestFormatException Error(string message, string hint, SourceLine at) =>
        Source?.Error(message, hint, at) ?? Profile.Error(message, hint, at);

    private string Value(string name, SourceLine at)
    {
        if (Variables.TryGetValue(name, out var value))
        {
            return value;
        }
        if (Items(name) is { } items)
        {
            return string.Join(' ', items.Select(item => item.Value));
        }
        var near = Spelling.Nearest(name, Variables.Keys.Concat(Lists.Keys));
        throw Error(
            $"unknown variable %{name}", near is null ? "write %% for a percent sign" : $"did you mean %{near}?", at);
    }

    private IEnumerable<ProfileScope>? Items(string list) =>
        Scopes.GetValueOrDefault(list)
            ?? Lists.GetValueOrDefault(list)?.Select(item => new ProfileScope(item, Variables, Lists));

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
                    throw Error($"directives are nested over the limit of {Limits.Nesting}", "", line);
                case ["%if", var name, .. var condition]:
                    var (then, otherwise) = Body(lines, ref index, "%endif");
                    chosen.AddRange(Choose(Holds(name, condition, line) ? then : otherwise, depth + 1));
                    break;
                case ["%for", var name, "in", var list] when IsName(name) && Items(list) is { } items:
                    var (body, _) = Body(lines, ref index, "%endfor");
                    chosen.AddRange(items.SelectMany((item, at) => With(name, item, at + 1).Choose(body, depth + 1)));
                    break;
                case ["%place", var name] when Source is null:
                    var addition = Additions.GetValueOrDefault(name);
                    chosen.AddRange((this with { Source = addition }).Choose(addition?.Lines ?? [], depth + 1));
                    break;
                default:
                    throw Error("this directive is misplaced or malformed", Usage, line);
            }
        }
        return chosen;
    }

    private bool Holds(string name, string[] condition, SourceLine at)
    {
        var value = Value(name.TrimStart('!'), at);
        try
        {
            var holds = condition is []
                ? value.Length > 0
                : ProgramVersion.Satisfies(value, string.Join(' ', condition));
            return holds != name.StartsWith('!');
        }
        catch (FormatException error)
        {
            throw Error("this directive is misplaced or malformed", error.Message, at);
        }
    }

    /// <summary>
    /// The lines of the directive at an index, before and after its <c>%else</c>. Moves the index to its end.
    /// </summary>
    private (List<SourceLine> Then, List<SourceLine> Otherwise) Body(
        IReadOnlyList<SourceLine> lines,
        ref int index,
        string end)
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
        throw Error("this directive is never closed", $"add {end}", opening);
    }

    private ProfileTemplate With(string name, ProfileScope item, int position)
    {
        var variables = Overlay(Variables, item.Variables);
        (variables[name], variables["INDEX"]) = (item.Value, $"{position}");
        if (item.Value.LastIndexOf(':') is var colon and > 0
            && ushort.TryParse(item.Value.AsSpan(colon + 1), out var port))
        {
            (variables[$"{name}_HOST"], variables[$"{name}_PORT"]) = (item.Value[..colon].Trim('[', ']'), $"{port}");
        }
        return this with { Variables = variables, Lists = Overlay(Lists, item.Lists) };
    }
}
