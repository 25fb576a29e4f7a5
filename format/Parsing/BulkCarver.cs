using System.Text;
using RunTests.Format.Schema;

namespace RunTests.Format.Parsing;

/// <summary>
/// Turns the bytes of a large file into text, and leaves its long runs of plain data in <see cref="Bulks"/>.
/// </summary>
/// <param name="included">The file is the content of a section, and is not preprocessed.</param>
internal sealed class BulkCarver(ReadOnlyMemory<byte> bytes, Bulks bulks, bool included)
{
    /// <summary>This much stays text at the start of a body, where its headers are.</summary>
    private const int Margin = 16 * 1024;

    private readonly StringBuilder _text = new();
    private int _copied;

    public string Carve()
    {
        var all = bytes.Span;
        var (run, inData) = (0, included);
        for (int start = 0, end; start < all.Length; start = end)
        {
            end = LineEnd(start);
            var line = all[start..end];
            var tag = KnownTag(line);
            var plain = inData && tag is null && (included || !line.Contains((byte)'%'));
            if (!plain || line.Length >= Bulks.Least)
            {
                TakeLines(run, start);
                Take(plain ? start + Margin : end, end - Margin);
                run = end;
            }
            inData = tag is null
                ? inData
                : !tag.Closes && SectionTable.Standard.Named(tag.Name).Any(rule => rule.HoldsData);
        }
        TakeLines(run, all.Length);
        return _text.Append(Latin1.Text(all[_copied..])).ToString();
    }

    private static Tag? KnownTag(ReadOnlySpan<byte> line)
    {
        const int longest = 1024;
        if (line.TrimStart(" \t"u8) is not [(byte)'<', ..] opening)
        {
            return null;
        }
        var text = Latin1.Text(opening[..Math.Min(opening.Length, longest)]);
        var name = Tag.NameIn(text, out _, out _).ToString();
        var known = name == "testcase" || SectionTable.Groups.Contains(name) || SectionTable.Standard.Named(name).Any();
        return known ? Tag.Read(text) : null;
    }

    private int LineEnd(int from) => bytes.Span[from..].IndexOf((byte)'\n') is var feed and >= 0
        ? from + feed + 1
        : bytes.Length;

    /// <summary>Takes whole lines but for the last line end, so that what stands for them is a line too.</summary>
    private void TakeLines(int start, int end)
    {
        if (end - start >= Bulks.Least)
        {
            var first = Math.Min(LineEnd(start + Margin), end);
            var lines = bytes.Span[first..end];
            Take(first, first + (lines.EndsWith("\n"u8) ? lines[..^1] : lines).TrimEnd((byte)'\r').Length);
        }
    }

    private void Take(int start, int end)
    {
        if (end - start >= Bulks.Least / 2)
        {
            _text.Append(Latin1.Text(bytes.Span[_copied..start])).Append(bulks.Add(Cut(bytes[start..end])));
            _copied = end;
        }
    }

    /// <summary>Cuts at line ends where there are any.</summary>
    private static IEnumerable<ReadOnlyMemory<byte>> Cut(ReadOnlyMemory<byte> rest)
    {
        while (rest.Length > Bulks.PieceSize)
        {
            var length = rest.Span[..Bulks.PieceSize].LastIndexOf((byte)'\n') is var feed and >= 0
                ? feed + 1
                : Bulks.PieceSize;
            yield return rest[..length];
            rest = rest[length..];
        }
        yield return rest;
    }
}
