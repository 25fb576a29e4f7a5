using RunTests.Format;

namespace RunTests.Engine.Logs;

/// <summary>Tells from a test's text which entries of the log folder its commands make.</summary>
internal sealed class NamedOutputs
{
    private const int LongestLineRead = 64 * 1024;

    private readonly TestCase _test;
    private readonly List<string> _patterned = [];
    private readonly bool _usesFolder;

    /// <param name="logName">The folder as the test's text has it.</param>
    public NamedOutputs(TestCase test, string logName)
    {
        _test = test;
        foreach (var line in Lines(test.Sections.Where(section => section.Group != "reply")))
        {
            foreach (var at in Places(line, logName))
            {
                _usesFolder = true;
                if (line.AsSpan(at + logName.Length) is ['/', .. var rest] && NameLength(rest) is var length and > 0)
                {
                    var name = Latin1.ToSystem(rest[..length].ToString());
                    (rest[length..] is ['#' or '$' or '[' or '{' or '*' or '%', ..] ? _patterned : Names).Add(name);
                }
            }
        }
    }

    /// <summary>The entries that are known before the test runs.</summary>
    public List<string> Names { get; } = [];

    /// <summary>
    /// Whether an entry's name is made from one in the test, as <c>out#1</c>, a backup or a download is.
    /// </summary>
    public bool Explains(string entry) => _usesFolder
        && (_patterned.Exists(start => entry.StartsWith(start, StringComparison.Ordinal))
            || Names.Exists(name => entry.StartsWith(name, StringComparison.Ordinal)
                && entry.AsSpan(name.Length) is ['.' or '-' or '_' or ' ', ..])
            || Lines(_test.Sections).Any(line => HasWord(line, Latin1.FromSystem(entry))));

    private static IEnumerable<string> Lines(IEnumerable<Section> sections) => sections
        .SelectMany(section => section.Lines.Prepend(section.Opening), (_, line) => line.Text)
        .Where(text => text.Length <= LongestLineRead);

    private static bool IsNamePart(char c) =>
        char.IsAsciiLetterOrDigit(c) || c is '.' or '-' or '_' or '+' or '~' or > '\x7f';

    private static int NameLength(ReadOnlySpan<char> text)
    {
        var length = 0;
        while (length < text.Length && IsNamePart(text[length]))
        {
            length++;
        }
        return length;
    }

    private static bool HasWord(string line, string word) => Places(line, word)
        .Any(at => (at == 0 || !IsNamePart(line[at - 1])) && NameLength(line.AsSpan(at + word.Length)) == 0);

    private static IEnumerable<int> Places(string line, string word)
    {
        for (var from = 0; line.IndexOf(word, from, StringComparison.Ordinal) is var at and >= 0; from = at + 1)
        {
            yield return at;
        }
    }
}
