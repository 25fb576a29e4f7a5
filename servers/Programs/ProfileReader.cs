using RunTests.Format;

namespace RunTests.Servers.Programs;

/// <summary>Splits a profile into keys and blocks, and holds them against a schema.</summary>
internal sealed class ProfileReader
{
    private const string ByteOrderMark = "\u00ef\u00bb\u00bf";

    private readonly List<ProfileEntry> _entries = [];
    private readonly List<Section> _blocks = [];
    private readonly List<SourceLine> _lines;
    private readonly ProfileSchema _schema;
    private readonly ProgramProfile _profile;
    private int _next;

    private ProfileReader(string path, string text, ProfileSchema schema)
    {
        var start = text.StartsWith(ByteOrderMark, StringComparison.Ordinal) ? ByteOrderMark.Length : 0;
        _lines = SourceLine.Split(text[start..].Replace("\r\n", "\n"));
        (_schema, _profile) = (schema, new ProgramProfile(path, _entries, _blocks));
    }

    public static ProgramProfile Read(string path, string text, ProfileSchema schema) =>
        new ProfileReader(path, text, schema).ReadAll();

    private ProgramProfile ReadAll()
    {
        ReadVersion();
        while (NextLine() is { } line)
        {
            if (Tag.Read(line.Text) is { Closes: false } tag)
            {
                ReadBlock(tag, line);
            }
            else
            {
                ReadEntry(line);
            }
        }
        var unknownPort = _profile.Entries("ready")
            .FirstOrDefault(entry => entry.Words is ["port", var name] && !_profile.Words("ports").Contains(name));
        return unknownPort is null
            ? _profile
            : throw _profile.Error(
                $"{unknownPort.Words[1]} is not one of the profile's ports", "add it to ports:", unknownPort.Line);
    }

    /// <summary>The version comes first, so that a later format is refused as such and not for its new keys.</summary>
    private void ReadVersion()
    {
        var line = NextLine() ?? default;
        if (Split(line) is not { Key: "format" } entry)
        {
            throw _profile.Error(
                $"a {_schema.Subject} starts with its format version",
                $"make the first line: format: {ProfileSchema.Version}",
                line);
        }
        _entries.Add(entry.Value == ProfileSchema.Version
            ? entry
            : throw _profile.Error(
                $"unknown {_schema.Subject} format {entry.Value}",
                $"this release reads format {ProfileSchema.Version}",
                line));
    }

    private SourceLine? NextLine()
    {
        while (_next < _lines.Count)
        {
            var line = _lines[_next++];
            if (!ProfileWords.IsBlankOrComment(line.Text))
            {
                return line;
            }
        }
        return null;
    }

    private static ProfileEntry? Split(SourceLine line) =>
        line.Text?.Split(':', 2) is [var key, var value]
            ? new ProfileEntry(ProfileWords.Trim(key), ProfileWords.Trim(value), line)
            : null;

    private void ReadEntry(SourceLine line)
    {
        var entry = Split(line)
            ?? throw _profile.Error(
                "this is neither a key nor a block", "write key: value, or <name> on a line of its own", line);
        var rule = FindRule(_schema.Keys, "key", entry.Key, _profile.Entry(entry.Key) is not null, line);
        _entries.Add(entry.Words.Count > 0 && rule.Accepts(entry.Words)
            ? entry
            : throw _profile.Error($"bad value for {entry.Key}", rule.Usage, line));
    }

    private void ReadBlock(Tag tag, SourceLine opening)
    {
        var rule = FindRule(_schema.Blocks, "block", tag.Name, _profile.Block(tag.Name) is not null, opening);
        var end = _lines.FindIndex(_next, line => ProfileWords.Trim(line.Text) == $"</{tag.Name}>");
        if (end < 0)
        {
            throw _profile.Error($"<{tag.Name}> is never closed", $"add </{tag.Name}> on a line of its own", opening);
        }
        if (tag.Leftover.Length > 0
            || (tag.Name == "file" && !IsPlainName(tag.Attributes.GetValueOrDefault("name", ""))))
        {
            throw _profile.Error($"bad <{tag.Name}> tag", rule.Usage, opening);
        }
        _blocks.Add(new Section(_profile.Path, "profile", tag, opening, _lines.GetRange(_next, end - _next)));
        _next = end + 1;
    }

    private static bool IsPlainName(string name) =>
        name.Length > 0 && !Path.IsPathRooted(name) && !name.Contains("..") && !name.Contains('\0');

    private ProfileRule FindRule(IReadOnlyList<ProfileRule> rules, string what, string name, bool seen, SourceLine line)
    {
        var names = rules.Select(rule => rule.Name);
        if (rules.FirstOrDefault(rule => rule.Name == name) is not { } found)
        {
            var hint = Spelling.Nearest(name, names) is { } near
                ? $"did you mean {near}?"
                : $"the {what}s are {string.Join(", ", names)}";
            throw _profile.Error($"unknown {what} {name}", hint, line);
        }
        return seen && !found.Repeatable
            ? throw _profile.Error($"{name} is repeated", "keep one of the two", line)
            : found;
    }
}
