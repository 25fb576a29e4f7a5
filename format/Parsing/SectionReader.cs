using RunTests.Format.Dialects;
using RunTests.Format.Schema;

namespace RunTests.Format.Parsing;

/// <summary>
/// Splits lines into groups and sections. The files only look like XML: a tag counts at the start
/// of a line, and inside a section every line is content until that section's own closing tag.
/// </summary>
public sealed class SectionReader
{
    private const string Root = "testcase";

    private readonly string _path;
    private readonly List<SourceLine> _lines;
    private readonly SectionTable _table;
    private readonly IgnoredText _ignored;
    private readonly Bulks _bulks;
    private readonly List<Section> _sections = [];
    private readonly List<Diagnostic> _diagnostics = [];
    private readonly HashSet<string> _groupsSeen = [];

    /// <summary>
    /// How far a closing tag was looked for in vain, so that a file of opening tags is searched once.
    /// </summary>
    private readonly Dictionary<(string Group, string Name), int> _noClosingBefore = [];

    private string _group = "";
    private SourceLine _groupOpening;
    private SourceLine? _rootOpening;
    private bool _groupRepeated;
    private int _commentEnd;
    private int _next;

    private SectionReader(string path, List<SourceLine> lines, SectionTable table, Bulks bulks) =>
        (_path, _lines, _table, _ignored, _bulks) = (path, lines, table, new IgnoredText(table), bulks);

    /// <summary>Never throws for bad input: what is wrong is in the test's diagnostics.</summary>
    public static TestCase Read(
        int number, string path, Dialect dialect, List<SourceLine> lines, SectionTable? table = null,
        Bulks? bulks = null)
    {
        var reader = new SectionReader(path, lines, table ?? SectionTable.Standard, bulks ?? new Bulks());
        reader.ReadAll();
        return new TestCase(number, path, dialect, reader._sections, reader._diagnostics) { Bulks = reader._bulks };
    }

    private void ReadAll()
    {
        while (_next < _lines.Count)
        {
            var line = _lines[_next++];
            if (_sections.Count > Limits.Sections || _diagnostics.Count > Limits.Findings)
            {
                Report(
                    Severity.Error, line,
                    $"the file is over the limit of {Limits.Sections} sections or {Limits.Findings} slips",
                    "mend the slips above, or split the test");
                return;
            }
            ReadLine(line);
        }
        ReportEnding();
    }

    private void ReadLine(SourceLine line)
    {
        if (Tag.Read(line.Text) is not { } tag)
        {
            SkipText(line);
        }
        else if (tag.Name == Root || SectionTable.Groups.Contains(tag.Name))
        {
            ChangeGroup(tag, line);
        }
        else if (tag.Closes)
        {
            Report(
                _group == "verify" ? Severity.Warning : Severity.Lint, line, $"</{tag.Name}> closes nothing",
                $"add the opening <{tag.Name}>, or remove this line");
        }
        else
        {
            ReadSection(tag.Name == "servers" ? tag with { Name = "server" } : tag, line);
        }
    }

    private void ReportEnding()
    {
        if (!_groupsSeen.Contains("client"))
        {
            Report(
                Severity.Error, _lines.FirstOrDefault(), "this is not a test: it has no <client>",
                "a test is <testcase> around <info>, <reply>, <client> and <verify>, each tag on a line of its own");
        }
        else if (_group.Length > 0 || _rootOpening is not null)
        {
            // Unless its checks are known to be whole, a file that was cut short would pass without them.
            var (name, opening) = _group.Length > 0 ? (_group, _groupOpening) : (Root, _rootOpening!.Value);
            var checksAreWhole = _groupsSeen.Contains("verify") && _group != "verify";
            Report(
                checksAreWhole ? Severity.Warning : Severity.Error, opening, $"<{name}> is never closed",
                $"add </{name}>; the file may have been cut short");
        }
    }

    private void SkipText(SourceLine line)
    {
        var text = line.Text.AsSpan().Trim();
        if (text.StartsWith("<!--") && !text.Contains("-->", StringComparison.Ordinal))
        {
            SkipComment(line);
        }
        else if (_next > _commentEnd && _ignored.Between(_path, _group, line) is { } found
            && !(found.Severity != Severity.Error && _diagnostics.LastOrDefault()?.Message == found.Message))
        {
            _diagnostics.Add(found);
        }
    }

    private void SkipComment(SourceLine opening)
    {
        if (_next <= _commentEnd)
        {
            return;
        }
        var end = _lines.FindIndex(_next, later => later.Text.Contains("-->", StringComparison.Ordinal));
        if (end < 0)
        {
            Report(Severity.Error, opening, "the comment is never closed", "end it with -->");
        }
        // curl's runner sees tags inside comments, so only a comment without any is stepped over.
        else if (_lines.FindIndex(_next, end - _next, later => !Tag.NameIn(later.Text, out _, out _).IsEmpty) < 0)
        {
            _next = end + 1;
        }
        _commentEnd = end + 1;
    }

    private void ChangeGroup(Tag tag, SourceLine line)
    {
        if (_group.Length > 0 && !(tag.Closes && tag.Name == _group))
        {
            Report(
                Severity.Lint, _groupOpening, $"<{_group}> is never closed",
                $"add </{_group}> before line {line.Number}");
        }
        if (tag.Name == Root)
        {
            _rootOpening = tag.Closes ? null : line;
        }
        ReportLeftover(tag, line, Severity.Lint);
        _group = tag.Closes || tag.Name == Root ? "" : tag.Name;
        _groupOpening = line;
        _groupRepeated = _group.Length > 0 && !_groupsSeen.Add(_group);
    }

    private void ReadSection(Tag tag, SourceLine opening)
    {
        var rule = _table.Find(_group, tag.Name);
        var end = FindClosing(tag.Name);
        if (rule is null)
        {
            SkipMisplaced(tag.Name, opening, end);
            return;
        }
        if (end < 0)
        {
            var severity = _group == "reply" && !rule.IsCheck && tag.Name != "data" ? Severity.Warning : Severity.Error;
            Report(severity, opening, $"<{tag.Name}> is never closed", $"add </{tag.Name}> on a line of its own");
            return;
        }
        var section = new Section(_path, _group, tag, opening, _lines.GetRange(_next, end - _next), _bulks);
        _next = end + 1;
        ReportLeftover(tag, opening, Severity.Warning, opensCheck: rule.IsCheck);
        ReportLeftover(Tag.Read(_lines[end].Text), _lines[end], Severity.Lint);
        Keep(section, rule);
    }

    /// <param name="end">The index of its closing tag, or -1.</param>
    private void SkipMisplaced(string name, SourceLine opening, int end)
    {
        // An unknown tag outside any group may be a misspelt group: its sections are reported too.
        var mayBeGroup = _group.Length == 0 && !_table.Named(name).Any();
        var holdsChecks = mayBeGroup
            && end >= 0 && _lines.FindIndex(_next, end - _next, line => _ignored.HoldsACheck(line.Text)) >= 0;
        _diagnostics.Add(SectionPlacement.Explain(_table, _path, _group, name, opening, holdsChecks));
        _next = end < 0 || mayBeGroup ? _next : end + 1;
    }

    private void ReportLeftover(Tag? tag, SourceLine line, Severity usual, bool opensCheck = false)
    {
        if (tag is { Leftover.Length: > 0 })
        {
            var severity = _ignored.HoldsACheck(tag.Leftover) || (opensCheck && IgnoredText.IsContent(tag.Leftover))
                ? Severity.Error
                : usual;
            Report(
                severity, line, $"part of the tag is ignored: {tag.Leftover}",
                "write attributes as name=\"value\", and start what follows the tag on the next line");
        }
    }

    private void Keep(Section section, SectionRule rule)
    {
        if (_groupRepeated)
        {
            Report(
                Severity.Warning, section.Opening, $"<{section.Name}> is ignored: it is in a second <{_group}>",
                $"move it into the first <{_group}>");
        }
        else if (!rule.Repeatable
            && _sections.Find(other => other.Name == section.Name && other.Group == _group) is { } first)
        {
            Report(
                Severity.Warning, section.Opening, $"<{section.Name}> is repeated",
                $"merge it with the one at line {first.Opening.Number}; their lines are joined, "
                + "and only the first tag's attributes count");
            _sections[_sections.IndexOf(first)] = new Section(
                _path, _group, new Tag(first.Name, false, first.Attributes), first.Opening,
                [.. first.Lines, .. section.Lines], _bulks);
        }
        else
        {
            _sections.Add(section);
        }
    }

    /// <summary>The index of the section's closing tag, or -1 if its group or the file ends first.</summary>
    private int FindClosing(string name)
    {
        if (_next < _noClosingBefore.GetValueOrDefault((_group, name)))
        {
            return -1;
        }
        var (depth, anyCloses, index) = (1, false, _next);
        for (; index < _lines.Count; index++)
        {
            var found = Tag.NameIn(_lines[index].Text, out var closes, out _);
            if (found.SequenceEqual(name) || (name == "server" && found is "servers"))
            {
                depth += closes ? -1 : 1;
                anyCloses |= closes;
                if (depth == 0)
                {
                    return index;
                }
            }
            else if (ClosesAfterMacro(_lines[index].Text, name))
            {
                anyCloses = true;
                if (depth == 1)
                {
                    return index;
                }
            }
            else if (closes && _group.Length > 0 && found.SequenceEqual(_group))
            {
                break;
            }
        }
        _noClosingBefore[(_group, name)] = anyCloses ? 0 : index;
        return -1;
    }

    /// <summary>
    /// In a test that is not yet preprocessed, a macro may still supply the line end before a closing tag.
    /// </summary>
    private static bool ClosesAfterMacro(string line, string name) =>
        line.EndsWith(">\n", StringComparison.Ordinal) && line.EndsWith($"]%</{name}>\n", StringComparison.Ordinal);

    private void Report(Severity severity, SourceLine line, string message, string hint) =>
        _diagnostics.Add(new Diagnostic(severity, _path, line.Number, message, hint, line.Text ?? ""));
}
