using System.Text;
using RunTests.Format;

namespace RunTests.Proxy.Http2.Frames;

/// <summary>A frame as one line of printable ASCII, in the words that a script's <c>frame</c> step uses.</summary>
internal static class FrameText
{
    private const int LongestShown = 200;

    public static string Of(Frame frame)
    {
        List<string> words = [Vocabulary.Of(frame.Type)];
        if (frame.Stream != 0)
        {
            words.Add($"stream={(uint)frame.Stream}");
        }
        var undefined = frame.Flags;
        foreach (var (name, bit) in Vocabulary.FlagsOf(frame.Type).Where(flag => frame.Has(flag.Bit)))
        {
            words.Add(name);
            undefined &= ~bit;
        }
        if (undefined != 0)
        {
            words.Add($"flags=0x{(byte)undefined:x}");
        }
        words.AddRange(FrameSyntax.CheckShape(frame) is null ? Details(frame) : Bytes("payload", frame.Payload));
        return string.Join(' ', words);
    }

    /// <summary>With a script's escapes, and cut short if it is long.</summary>
    public static string Escape(ReadOnlySpan<char> bytes, int longest = LongestShown)
    {
        var text = new StringBuilder();
        foreach (var letter in bytes[..Math.Min(bytes.Length, longest)])
        {
            text.Append(letter switch
            {
                '\r' => @"\r",
                '\n' => @"\n",
                '\t' => @"\t",
                '\\' => @"\\",
                < ' ' or > '~' => $@"\x{(int)letter:x2}",
                _ => letter.ToString(),
            });
        }
        return bytes.Length > longest ? $"{text}..." : text.ToString();
    }

    private static IEnumerable<string> Details(Frame frame) => frame.Type switch
    {
        FrameType.Data => [.. Padding(frame), $"length={frame.Content.Length}", .. Bytes("data", frame.Content)],
        FrameType.Headers => [.. Padding(frame), .. frame.Has(FrameBits.Priority) ? Priority(frame) : []],
        FrameType.Priority => Priority(frame),
        FrameType.RstStream => [$"code={Vocabulary.Of(frame.Code)}"],
        FrameType.Settings => frame.Settings().Take(20).Select(one => $"{Vocabulary.Of(one.Id)}={one.Value}"),
        FrameType.PushPromise => [.. Padding(frame), $"promised={frame.Number}"],
        FrameType.Goaway =>
            [$"last={frame.Number}", $"code={Vocabulary.Of(frame.Code)}", .. Bytes("data", frame.Payload[8..])],
        FrameType.WindowUpdate => [$"increment={frame.Number}"],
        FrameType.Continuation => [],
        _ => Bytes("data", frame.Payload),
    };

    private static string[] Padding(Frame frame) => frame.IsPadded ? [$"pad={frame.Padding}"] : [];

    private static string[] Priority(Frame frame)
    {
        var fields = frame.Payload.Span[(frame.IsPadded ? 1 : 0)..];
        string[] words = [$"depends={frame.Number}", $"weight={fields[4] + 1}"];
        return fields[0] < 0x80 ? words : [.. words, "exclusive"];
    }

    /// <remarks>Bytes that are mostly not text say little, so few of them are shown.</remarks>
    private static string[] Bytes(string word, ReadOnlyMemory<byte> bytes)
    {
        var start = Latin1.Text(bytes.Span[..Math.Min(bytes.Length, LongestShown + 1)]);
        var binary = start.Count(letter => letter is < ' ' or > '~') > 24;
        return bytes.IsEmpty ? [] : [word, Escape(start, binary ? 16 : LongestShown)];
    }
}
