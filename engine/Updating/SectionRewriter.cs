using System.Text.RegularExpressions;
using DiffPlex.Model;
using RunTests.Engine.Diffing;
using RunTests.Engine.Verification;
using RunTests.Format;

namespace RunTests.Engine.Updating;

/// <summary>Makes one section of a file expect what was seen, touching only the lines that differ.</summary>
internal sealed partial class SectionRewriter(EditableFile file, Expectation expectation, VariableRestorer variables)
{
    public const int MostLines = 5000;
    public const int MostBytes = 1024 * 1024;

    private readonly Section _section = expectation.Section;

    /// <summary>
    /// What stands in the place of each line of the file: itself at first, then nothing or several lines.
    /// </summary>
    private readonly string[] _places = [.. file.Lines];

    public EditableFile Rewrite(string seen)
    {
        RequireRewritable(seen);
        var chomped = _section.Has("nonewline") || !seen.EndsWith('\n');
        if (chomped && !_section.Has("nonewline"))
        {
            var tag = _places[_section.Opening.Number - 1];
            _places[_section.Opening.Number - 1] = tag.Insert(tag.LastIndexOf('>'), " nonewline=\"yes\"");
        }
        var compared = expectation.ComparedLines();
        var wanted = Latin1.Lines(chomped ? seen + "\n" : seen);
        var written = WithoutImpliedReturns(wanted, chomped);
        foreach (var change in LineChanges.Between(AsChecked(compared, wanted, chomped), wanted))
        {
            Apply(change, compared, written);
        }
        return file with { Lines = Latin1.Lines(string.Concat(_places)) };
    }

    private void RequireRewritable(string seen)
    {
        var closing = $"</{_section.Name}>";
        var body = file.Lines.Skip(_section.Opening.Number)
            .TakeWhile(line => !line.TrimStart().StartsWith(closing)).ToList();
        var obstacle = expectation.Obstacle(seen)
            ?? (Math.Max(seen.AsSpan().Count('\n'), _section.Lines.Count) > MostLines
                || seen.Length > MostBytes
                    ? $"it is past the limit of {MostLines} lines or {Limits.Describe(MostBytes)}"
            : !file.Lines[_section.Opening.Number - 1].Contains($"<{_section.Name}")
                ? $"<{_section.Name}> comes from another file"
            : _section.Lines.Any(line => line.Number > _section.Opening.Number + body.Count)
                ? $"<{_section.Name}> is in more than one piece"
            : body.Exists(Condition().IsMatch)
                ? $"<{_section.Name}> holds %if, and this run shows only one of its branches"
            : seen.Contains(closing) || seen.Contains($"</{_section.Group}>")
                ? "what was seen holds a tag that would end the section"
            : null);
        if (obstacle is not null)
        {
            throw new UpdateRefusedException(obstacle);
        }
    }

    /// <summary>The expected lines as the check saw them. A chomped last line has no end to convert.</summary>
    private List<string> AsChecked(List<SourceLine> compared, List<string> wanted, bool chomped)
    {
        var converter = expectation.NewConverter();
        return [.. compared.Select(
            (line, index) => chomped && index == compared.Count - 1 ? line.Text : converter.Convert(line.Text))
            .Select(text =>
                text.Contains("%alternatives[") ? wanted.Find(line => Comparison.Matches(text, line)) ?? text : text)];
    }

    /// <summary>Leaves out each carriage return that the section's attributes will put back.</summary>
    private List<string> WithoutImpliedReturns(List<string> wanted, bool chomped)
    {
        var converter = expectation.NewConverter();
        return [.. wanted.Select((line, index) =>
        {
            var bare = line.EndsWith("\r\n") ? line[..^2] + "\n" : line;
            return converter.Convert(bare) == line && !(chomped && index == wanted.Count - 1) ? bare : line;
        })];
    }

    private void Apply(DiffBlock change, List<SourceLine> compared, List<string> written)
    {
        var removed = compared.GetRange(change.DeleteStartA, change.DeleteCountA).ConvertAll(line => line.Number - 1);
        var previous = (change.DeleteStartA == 0 ? _section.Opening : compared[change.DeleteStartA - 1]).Number - 1;
        var splitsALine = change.DeleteStartA < compared.Count && compared[change.DeleteStartA].Number - 1 == previous;
        if ((splitsALine ? [previous] : removed)
            .Where(index => splitsALine || Macro().IsMatch(file.Lines[index])).ToList() is [var made, ..])
        {
            throw new UpdateRefusedException(
                $"line {made + 1} would have to change, and a macro or an include makes it");
        }
        var crMacro = file.LineEnd != "\n"
                || (expectation.MayUseCrMacro && !file.Lines.Any(line => line.EndsWith("\r\n")))
            || file.Lines.Any(line => line.Contains("%CR"));
        var restore = variables.For([.. removed.Select(index => file.Lines[index])]);
        var added = written.GetRange(change.InsertStartB, change.InsertCountB)
            .Select(line => restore(line[..^1], literal => LiteralText.Write(literal, crMacro)) + file.LineEnd);
        removed.ForEach(index => _places[index] = "");
        _places[removed.Count > 0 ? removed[0] : previous] += string.Concat(added);
    }

    [GeneratedRegex(@"^\s*%(?:if |else|endif)")]
    private static partial Regex Condition();

    /// <summary>Those that say more than the bytes they stand for. A single escaped run of bytes does not.</summary>
    [GeneratedRegex(@"%(?:include|(?:b64|repeat|days|alternatives|sha256b64file|strippemfile)\[|hex\[.*%0a)", RegexOptions.IgnoreCase)]
    private static partial Regex Macro();
}
