using RunTests.Format;

namespace RunTests.Engine.Memory;

/// <summary>One line of a memory log: <c>KIND file.c:123 call(arguments) = result</c>.</summary>
internal readonly ref struct LogLine
{
    /// <summary>Where the call starts, or 0 for a line of another shape.</summary>
    private readonly int _callStart;

    public LogLine(ReadOnlySpan<byte> text, long offset)
    {
        Text = text.TrimEnd((byte)'\r');
        Offset = offset;
        _callStart = FindCall(Text);
    }

    public ReadOnlySpan<byte> Text { get; }

    /// <summary>Where the line starts in the file.</summary>
    public long Offset { get; }

    public CallText Call => new(Text[_callStart..]);

    public string Site => Latin1.Text(Text[.._callStart]).Split(' ', 2)[^1].TrimEnd();

    public bool Is(ReadOnlySpan<byte> kind) => _callStart > 0 && Text.StartsWith(kind);

    public override string ToString() => Latin1.Text(Text);

    /// <summary>Finds the end of the first ":123 ". The path before it may hold spaces and a drive letter.</summary>
    private static int FindCall(ReadOnlySpan<byte> text)
    {
        var rest = text;
        while (rest.IndexOf((byte)':') is >= 0 and var colon)
        {
            rest = rest[(colon + 1)..];
            var digits = rest.IndexOfAnyExceptInRange((byte)'0', (byte)'9');
            if (digits >= 0 && rest[digits] == ' ')
            {
                return text.Length - rest.Length + digits + 1;
            }
        }

        return 0;
    }
}
