using System.Text;

namespace RunTests.Format;

/// <summary>The text of a test file, with what editors and checkouts add to it taken off.</summary>
/// <param name="HadCrlf">Every line ended in CRLF, so any line that was meant to can no longer be told apart.</param>
public sealed record TestFile(int Number, string Path, string Text, bool HadCrlf = false)
{
    /// <summary>The large bodies that <see cref="Text"/> only stands for.</summary>
    public Bulks Bulks { get; private init; } = new();

    /// <summary>The lines of <see cref="Text"/>, each with the number that it has in the file.</summary>
    public List<SourceLine> Lines()
    {
        var lines = SourceLine.Split(Text);
        for (int index = 0, hidden = 0; !Bulks.IsEmpty && index < lines.Count; index++)
        {
            lines[index] = lines[index] with { Number = lines[index].Number + hidden };
            hidden += Bulks.LinesIn(lines[index].Text);
        }
        return lines;
    }

    /// <exception cref="TestFormatException">
    /// The file is missing, empty, too large or in an encoding that cannot be undone.
    /// </exception>
    public static TestFile Load(int number, string path)
    {
        try
        {
            var bytes = ReadBounded(path);
            return bytes.Length >= Bulks.Least && IsAsWritten(bytes)
                ? Carve(number, path, bytes)
                : Decode(number, path, bytes);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or NotSupportedException)
        {
            throw Refuse(path, $"cannot read the file: {error.Message}", "");
        }
    }

    /// <exception cref="IOException">Also for a file over <see cref="Limits.FileSize"/>.</exception>
    public static byte[] ReadBounded(string path)
    {
        // An empty file may be a named pipe, which would block whoever opens it.
        if (new FileInfo(path) is { Exists: true, Length: 0 })
        {
            return [];
        }
        using var file = File.OpenHandle(path, share: FileShare.ReadWrite);
        var length = RandomAccess.GetLength(file);
        if (length > Limits.FileSize)
        {
            throw new IOException($"it is over the file size limit of {Limits.Describe(Limits.FileSize)}");
        }
        if (length > 16 * Bulks.Least)
        {
            // A test is read to plan it and again to run it, and the first copy should be gone by then.
            GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
        }
        var bytes = new byte[length];
        var filled = 0;
        while (filled < length && RandomAccess.Read(file, bytes.AsSpan(filled), filled) is var count and > 0)
        {
            filled += count;
        }
        return filled == length ? bytes : bytes[..filled];
    }

    public static TestFile Decode(int number, string path, ReadOnlySpan<byte> bytes) =>
        DecodeList(path, bytes) is var file && !string.IsNullOrWhiteSpace(file.Text)
            ? file with { Number = number }
            : throw Refuse(path, "the file is empty", "write a test in it, or remove it");

    /// <summary>For a file that lists things, such as <c>DISABLED</c>, and so may be empty.</summary>
    public static TestFile DecodeList(string path, ReadOnlySpan<byte> bytes)
    {
        var text = WideEncoding(bytes) is { } wide
            ? Narrow(path, wide, bytes)
            : Latin1.Text(bytes.StartsWith(Encoding.UTF8.Preamble) ? bytes[3..] : bytes);
        var file = WithinLimit(WithLineFeeds(new TestFile(0, path, text)));
        return file with { Text = Unpadded(file.Text) };
    }

    /// <summary>Whether the first line shows that no editor or checkout has converted the file.</summary>
    private static bool IsAsWritten(ReadOnlySpan<byte> bytes) =>
        bytes[..Math.Max(bytes.IndexOf((byte)'\n'), 0)] is [(byte)'<', .., (byte)'>'] first
            && !first.ContainsAny((byte)0, (byte)'\r');

    private static TestFile Carve(int number, string path, byte[] bytes)
    {
        var bulks = new Bulks();
        var text = new Parsing.BulkCarver(bytes, bulks, included: false).Carve();
        return WithinLimit(new TestFile(number, path, text) { Bulks = bulks });
    }

    private static TestFile WithinLimit(TestFile file) => file.Text.AsSpan().Count('\n') <= Limits.Lines
        ? file
        : throw Refuse(file.Path, $"the file is over the limit of {Limits.Lines} lines", "split it");

    /// <summary>
    /// A space at the end of every line, tags included, comes from copying the text and is no part of the test.
    /// </summary>
    private static string Unpadded(string text) =>
        text.IndexOf('\n') is var feed and > 0 && text[feed - 1] == ' '
            && Latin1.Lines(text).TrueForAll(line => line is "\n" or [.., ' ', '\n'] or [.., not '\n'])
            ? text.Replace(" \n", "\n")
            : text;

    private static TestFile WithLineFeeds(TestFile file)
    {
        var text = file.Text;
        var feed = text.IndexOf('\n');
        if (feed < 0 || text.AsSpan(0, feed).Count('\r') > 2)
        {
            return file with { Text = text.Replace('\r', '\n') };
        }

        // The first line is a tag or a prolog, where a carriage return can only come from a conversion.
        return feed > 0 && text[feed - 1] == '\r'
            ? file with { Text = text.Replace("\r\n", "\n"), HadCrlf = !text.Contains("\r\r\n") }
            : file;
    }

    private static Encoding? WideEncoding(ReadOnlySpan<byte> bytes) => bytes switch
    {
        [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
        [0, 0, 0xFE, 0xFF, ..] => new UTF32Encoding(bigEndian: true, byteOrderMark: true),
        [0xFF, 0xFE, ..] or [not 0, 0, not 0, 0, ..] => Encoding.Unicode,
        [0xFE, 0xFF, ..] or [0, not 0, 0, not 0, ..] => Encoding.BigEndianUnicode,
        _ => null,
    };

    private static string Narrow(string path, Encoding encoding, ReadOnlySpan<byte> bytes)
    {
        var text = encoding.GetString(bytes).TrimStart('\uFEFF');
        var wide = text.AsSpan().IndexOfAnyExceptInRange('\0', '\x7f');
        return wide < 0 ? text : throw Refuse(
            path,
            $"the file is in {encoding.WebName.ToUpperInvariant()} and holds characters outside ASCII, "
            + "so their bytes are unknown",
            "save it as UTF-8, or write those bytes with %hex[..]hex%",
            text.AsSpan(0, wide).Count('\n') + 1);
    }

    private static TestFormatException Refuse(string path, string message, string hint, int line = 1) =>
        new(new Diagnostic(Severity.Error, path, line, message, hint));
}
