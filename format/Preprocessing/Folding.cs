using System.Text.RegularExpressions;
using RunTests.Format.Dialects;
using RunTests.Format.Schema;

namespace RunTests.Format.Preprocessing;

/// <summary>Decides whether a large body may stay in one piece, which depends on the section that it is in.</summary>
/// <param name="before">The lines that are preprocessed so far.</param>
internal sealed partial class Folding(Bulks bulks, Dialect dialect, List<SourceLine> before)
{
    /// <summary>The lines of the file that a line stands for, if they cannot stay in one piece.</summary>
    public IEnumerable<SourceLine> Unfold(SourceLine line) => MayStay(line.Text)
        ? [line]
        : Latin1.Lines(bulks.Expand(line.Text)).Select((text, index) => new SourceLine(text, line.Number + index));

    /// <summary>Whether the <see cref="Bulks"/> in a text are sent or compared byte for byte as they are.</summary>
    public bool MayStay(string text)
    {
        if (!bulks.AreIn(text))
        {
            return true;
        }
        if (OpenDataSection() is not { } open || open.Attributes.ContainsKey("mode"))
        {
            return false;
        }

        // Which lines "yes" means depends on the section, so it counts as all of them here.
        var mode = LineEnds.ModeOf(open.Attributes.GetValueOrDefault("crlf"));
        var marks = Array.ConvertAll(["%alternatives[", $"<{open.Name}", $"</{open.Name}"], Latin1.Bytes);
        bool KeepsItsEnds(string piece) => LineEnds.Convert(piece, mode, dialect) == piece;
        return bulks.Samples(text).All(piece => !marks.Any(mark => piece.Span.IndexOf(mark) >= 0)
            && (mode == CrlfMode.None || KeepsItsEnds(Latin1.Text(piece.Span))));
    }

    /// <summary>Nothing reads a large body by the line, and millions of lines cost many times their size.</summary>
    public bool IsOnePiece(string text) =>
        text.Length >= Bulks.Least && !TagAtLineStart().IsMatch(text) && OpenDataSection() is not null;

    private static bool IsTagOfTheFormat(SourceLine line) =>
        Tag.NameIn(line.Text, out _, out _).ToString() is [_, ..] name
        && (SectionTable.Groups.Contains(name) || SectionTable.Standard.Named(name).Any());

    private Tag? OpenDataSection() =>
        Tag.Read(before.FindLast(IsTagOfTheFormat).Text ?? "") is { Closes: false } open
        && SectionTable.Standard.Named(open.Name).Any(rule => rule.HoldsData)
        && !open.Attributes.ContainsKey("base64") && !open.Attributes.ContainsKey("hex")
            ? open
            : null;

    [GeneratedRegex(@"^[ \t]*<", RegexOptions.Multiline)]
    private static partial Regex TagAtLineStart();
}
