using System.Globalization;
using RunTests.Format;

namespace RunTests.Servers.Hosting;

/// <summary>
/// A section of <c>&lt;reply&gt;</c> read as lines of "name value". All servers of a test share
/// <c>&lt;servercmd&gt;</c>, so each looks only for its own names. The last line with a name counts.
/// </summary>
internal sealed class ReplySettings(TestCase test, string sectionName = "servercmd")
{
    private readonly Section? _section = test.Find("reply", sectionName);

    /// <summary>Whether a line holds the name, with or without a value.</summary>
    public bool Has(string name) => All(name).Any();

    public string? Text(string name) => All(name).LastOrDefault()?.Value;

    /// <exception cref="TestFormatException">The value is not a number from 0 to <paramref name="most"/>.</exception>
    public int? Number(string name, int most) => All(name).LastOrDefault() switch
    {
        null => null,
        var setting when int.TryParse(setting.Value, NumberStyles.None, null, out var number) && number <= most =>
            number,
        var setting => throw Error(setting, $"give a number from 0 to {most}"),
    };

    public IEnumerable<Setting> All(string name) =>
        from line in _section?.Entries ?? []
        let words = line.Text.Split([' ', '\t'], 2, StringSplitOptions.TrimEntries)
        where words[0] == name
        select new Setting(words.ElementAtOrDefault(1) ?? "", line);

    public TestFormatException Error(Setting setting, string hint) =>
        _section!.Error($"cannot use '{setting.Line.Text}': {hint}", hint, setting.Line);

    /// <summary>What follows a name, and the line that it is on.</summary>
    public sealed record Setting(string Value, SourceLine Line);
}
