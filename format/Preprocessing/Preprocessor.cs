using System.Text;
using System.Text.RegularExpressions;
using RunTests.Format.Dialects;

namespace RunTests.Format.Preprocessing;

/// <summary>Expands variables, includes and macros. Whatever a line grows into keeps that line's number.</summary>
internal sealed partial class Preprocessor(
    string path, Dialect dialect, Variables variables, Func<string, byte[]> readFile, TimeProvider clock,
    List<Diagnostic> diagnostics, Bulks bulks)
{
    private readonly Stack<string> _including = new();
    private readonly HashSet<string> _unknown = [];
    private LineEnds? _replyEnds;
    private long _size;

    public List<SourceLine> Expand(List<SourceLine> lines)
    {
        var macros = new Macros(Read, clock, bulks);
        var result = new List<SourceLine>(lines.Count);
        var folding = new Folding(bulks, dialect, result);

        // An included file that lacks a last newline runs on into the next line.
        var unfinished = new StringBuilder();
        foreach (var line in bulks.IsEmpty ? lines : lines.SelectMany(line => folding.Unfold(line)))
        {
            var isReplyTag = TrackReplySection(line.Text);
            var text = line.Text.Contains('%') ? ExpandLine(line, macros) : line.Text;
            text = text == line.Text || folding.MayStay(text) ? text : bulks.Expand(text);
            text = isReplyTag ? text : _replyEnds?.Convert(text) ?? text;
            var whole = text.LastIndexOf('\n') + 1;
            if (whole > 0)
            {
                AddLines(result, folding, line, unfinished.Length == 0 ? text[..whole] : unfinished + text[..whole]);
                unfinished.Clear();
            }
            unfinished.Append(text.AsSpan(whole));
        }
        if (unfinished.Length > 0)
        {
            result.Add(lines[^1] with { Text = unfinished.ToString() });
        }
        return result;
    }

    private void AddLines(List<SourceLine> result, Folding folding, SourceLine origin, string text)
    {
        var count = folding.IsOnePiece(text) ? 1 : text.AsSpan().Count('\n');
        if (result.Count + count > Limits.Lines)
        {
            throw Error(origin, $"the test grows past the limit of {Limits.Lines} lines", "repeat or include less");
        }
        if (count == 1)
        {
            result.Add(origin with { Text = text });
        }
        else
        {
            result.AddRange(Latin1.Lines(text).Select(piece => origin with { Text = piece }));
        }
    }

    private TestFormatException Error(SourceLine line, string message, string hint) =>
        new(new Diagnostic(Severity.Error, path, line.Number, message, hint, line.Text));

    /// <summary>
    /// A reply gets its <c>crlf</c> here, line by line as written, rather than later: so a line
    /// that an include or a macro has grown into many is not converted all through.
    /// </summary>
    private bool TrackReplySection(string line)
    {
        var name = Tag.NameIn(line, out var closes, out _);
        if (!name.StartsWith("data") && !(dialect.WideHeaderGuess && name.StartsWith("connect")))
        {
            return false;
        }
        if (closes)
        {
            _replyEnds = null;
        }
        else if ((line.Contains("crlf=\"") || line.Contains("crlf='"))
            && LineEnds.ModeOf(Tag.Read(line)!.Attributes.GetValueOrDefault("crlf"), dialect)
                is not CrlfMode.None and var mode)
        {
            _replyEnds = new LineEnds(mode, dialect);
        }
        return true;
    }

    private string ExpandLine(SourceLine line, Macros macros)
    {
        try
        {
            var text = IncludeText(variables.Substitute(line.Text));
            ReportUnknownVariables(line, text);
            text = macros.Expand(text);
            text = text.Contains("%include ")
                ? RawInclude().Replace(text, include => ReadRaw(include.Groups[1].Value))
                : text;
            Macros.RequireWithinLimit(_size += bulks.Length(text));
            return text;
        }
        catch (MacroException error)
        {
            throw Error(line, error.Message, error.Hint);
        }
    }

    private string IncludeText(string text) => !text.Contains("%includetext ")
        ? text
        : TextInclude().Replace(text, include =>
    {
        var name = include.Groups[1].Value;
        if (_including.Contains(name) || _including.Count == Limits.Nesting)
        {
            throw new MacroException(
                $"{name} includes itself, or includes are nested deeper than the limit of {Limits.Nesting}",
                "break the include cycle");
        }
        _including.Push(name);
        var content = IncludeText(variables.Substitute(Read(name).Replace("\r\n", "\n")));
        _including.Pop();
        return content;
    });

    private string Read(string name) => Latin1.Text(ReadBytes(name));

    private string ReadRaw(string name) => ReadBytes(name) is var bytes && bytes.Length >= Bulks.Least
        ? new Parsing.BulkCarver(bytes, bulks, included: true).Carve()
        : Latin1.Text(bytes);

    private byte[] ReadBytes(string name)
    {
        try
        {
            var bytes = readFile(name);

            // Charging for each read bounds even a tree of empty files that include each other twice over.
            const int costOfARead = 4096;
            Macros.RequireWithinLimit(_size += Math.Max(bytes.Length / 2, costOfARead));
            return bytes;
        }
        catch (Exception error)
            when (error is IOException or UnauthorizedAccessException or ArgumentException or NotSupportedException)
        {
            var cause = error is FileNotFoundException or DirectoryNotFoundException ? "no such file" : error.Message;
            throw new MacroException(
                $"cannot include {name}: {cause}",
                "the path counts from the folder that the runner is started in; %SRCDIR/data is the suite");
        }
    }

    private void ReportUnknownVariables(SourceLine line, string text)
    {
        if (!text.Contains('%') || text.StartsWith('#') || _unknown.Count >= Limits.Findings)
        {
            return;
        }
        foreach (var name in UnknownVariable().Matches(text).Select(match => match.Value[1..])
            .Where(_unknown.Add).Take(Limits.Findings))
        {
            // Tests hold much text that only looks like a variable, but none that ends in PORT.
            var severity = name.EndsWith("PORT", StringComparison.Ordinal) ? Severity.Error : Severity.Lint;
            var hint = Spelling.Nearest(name, variables.Names) is { } nearest
                ? $"did you mean %{nearest}?"
                : "it stays as it is written; it may be from a later curl than this runner knows";
            diagnostics.Add(new Diagnostic(severity, path, line.Number, $"unknown variable %{name}", hint, line.Text));
        }
    }

    [GeneratedRegex(@"%includetext ([^%\n]*)%[ \t]*[\r\n]+")]
    private static partial Regex TextInclude();

    [GeneratedRegex(@"%include ([^%\n]*)%[ \t]*[\r\n]+")]
    private static partial Regex RawInclude();

    // Not the end of a macro, a %XX escape, a character macro, or curl's own %NAME{..} and {{%NAME}}.
    [GeneratedRegex(@"(?<!\](?i:hex|b64|sha256b64file|strippemfile)?)(?:"
        + @"(?<!\{\{|--variable )%(?![0-9A-F]{2}|SP|TAB|CR|LT|GT|AMP|EMPTY)(?>[A-Z][A-Z0-9_]{3,})(?![a-z])"
        + @"|%[A-Z][A-Z0-9]{2,30}PORT\b)")]
    private static partial Regex UnknownVariable();
}
