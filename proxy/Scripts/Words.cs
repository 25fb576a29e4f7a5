using System.Globalization;
using RunTests.Format;

namespace RunTests.Proxy.Scripts;

/// <summary>
/// One line of a script or an expectation, taken word by word. Whatever does not fit is an error at that line.
/// </summary>
internal sealed class Words(Section section, SourceLine line)
{
    private string _rest = line.Text;

    /// <summary>The origin of a step that no file holds.</summary>
    public static Words None { get; } = new(SectionOf("script", ""), new SourceLine("", 0));

    public SourceLine Line => line;

    public bool AtEnd => _rest.Length == 0;

    /// <summary>The next word, without taking it; empty at the end.</summary>
    public string Peek => _rest.Split([' ', '\t'], 2)[0];

    /// <summary>All that is left of the line, without taking it.</summary>
    public string Left => _rest;

    /// <summary>The lines of a section that are neither blank nor comments.</summary>
    public static IEnumerable<Words> Of(Section section) =>
        section.Entries.Where(entry => entry.Text[0] != '#').Select(entry => new Words(section, entry));

    /// <summary>The lines of a script that is no part of a test file.</summary>
    public static Section SectionOf(string name, string text) =>
        new(name, "", new Tag(name, Closes: false, new Dictionary<string, string>()), default, SourceLine.Split(text));

    public string Next(string what)
    {
        var word = AtEnd ? throw Error($"{what} is missing", "") : Peek;
        _rest = _rest[word.Length..].TrimStart(' ', '\t');
        return word;
    }

    /// <summary>Takes the next word if it is this one.</summary>
    public bool Take(string word) => Peek == word && Next(word).Length > 0;

    public string OneOf(string what, IReadOnlyCollection<string> choices)
    {
        var list = $"use one of: {string.Join(", ", choices)}";
        var word = AtEnd ? throw Error($"{what} is missing", list) : Next(what);
        if (choices.Contains(word))
        {
            return word;
        }
        var hint = Spelling.Nearest(word, choices) is { } meant ? $"did you mean \"{meant}\"?" : list;
        throw Error($"\"{word}\" is not {what}", hint);
    }

    /// <summary>A whole number. <c>K</c> and <c>M</c> multiply it by 1024 and 1024².</summary>
    public int Number(string what, int least, int most) => ToNumber(Next(what), what, least, most);

    /// <summary>Takes a number if one is next.</summary>
    public int? OptionalNumber(string what, int most) =>
        !AtEnd && char.IsAsciiDigit(_rest[0]) ? Number(what, 1, most) : null;

    public int ToNumber(string word, string what, int least, int most)
    {
        var unit = word.EndsWith('K') ? 1024L : word.EndsWith('M') ? 1024 * 1024 : 1;
        var isNumber = int.TryParse(unit == 1 ? word : word[..^1], NumberStyles.None, null, out var count);
        return isNumber && count * unit >= least && count * unit <= most
            ? (int)(count * unit)
            : throw Error($"\"{word}\" is not {what}", $"give a whole number from {least} to {most}");
    }

    /// <summary>Takes all that is left of the line.</summary>
    public string Rest(string what)
    {
        var rest = AtEnd ? throw Error($"{what} is missing", "") : _rest;
        _rest = "";
        return rest;
    }

    public void End()
    {
        if (!AtEnd)
        {
            throw Error($"\"{_rest}\" is left over", "each line holds one step or check");
        }
    }

    public Diagnostic Warning(string message, string hint) => section.Diagnose(Severity.Warning, message, hint, line);

    public TestFormatException Error(string message, string hint) => section.Error(message, hint, line);
}
