using RunTests.Format;

namespace RunTests.Engine.Diffing;

/// <summary>The bounded part of one side of a comparison that is compared line by line.</summary>
internal sealed class DiffWindow
{
    public const int MaxLines = 2000;
    public const int MaxLineBytes = 1000;

    private const int BytesBeforeMismatch = 40;

    private readonly List<string> _keys = [];
    private readonly List<string> _shown = [];

    /// <summary>
    /// Takes the first lines of <paramref name="text"/>, which differs from the other side at
    /// <paramref name="mismatch"/>.
    /// </summary>
    public DiffWindow(ReadOnlySpan<byte> text, int mismatch)
    {
        while (!text.IsEmpty && _shown.Count < MaxLines)
        {
            var length = text.IndexOf((byte)'\n') is >= 0 and var end ? end + 1 : text.Length;
            Add(text[..length], focus: mismatch >= 0 && mismatch <= length ? mismatch : 0);
            text = text[length..];
            mismatch -= length;
        }

        HasMoreLines = !text.IsEmpty;
    }

    /// <summary>The lines as they are printed.</summary>
    public IReadOnlyList<string> Lines => _shown;

    /// <summary>One short string a line, equal where the lines are equal.</summary>
    public IReadOnlyList<string> Keys => _keys;

    public bool HasMoreLines { get; }

    public bool HasClippedLine { get; private set; }

    private void Add(ReadOnlySpan<byte> line, int focus)
    {
        if (line.Length <= MaxLineBytes)
        {
            _keys.Add(Latin1.Text(line));
            _shown.Add(VisibleText.Of(line));
            return;
        }

        var hash = default(HashCode);
        hash.AddBytes(line);
        _keys.Add($"\u0100{line.Length}:{hash.ToHashCode()}");
        _shown.Add(Clip(line, focus));
        HasClippedLine = true;
    }

    private static string Clip(ReadOnlySpan<byte> line, int focus)
    {
        var start = Math.Max(0, focus - BytesBeforeMismatch);
        var end = Math.Min(line.Length, start + (3 * BytesBeforeMismatch));
        return Omitted(start) + VisibleText.Of(line[start..end]) + Omitted(line.Length - end);
    }

    private static string Omitted(int bytes) => bytes == 0 ? "" : $"[...{bytes} bytes...]";
}
