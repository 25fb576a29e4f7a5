using System.Globalization;
using System.Runtime.InteropServices;
using System.Text;
using RunTests.Format;

namespace RunTests.Proxy.Scripts;

/// <summary>
/// Bytes that a test writes as text with escapes, or as <c>pattern(SIZE)</c>. They are made only when needed.
/// </summary>
public sealed class Payload(Func<byte[]> make)
{
    public const int Largest = 64 * 1024 * 1024;

    private const string PatternStart = "pattern(";

    private readonly Lazy<byte[]> _bytes = new(make);

    public byte[] Bytes => _bytes.Value;

    public static Payload Of(string text) => new(() => Latin1.Bytes(text));

    /// <summary>The <c>Content-Length</c> line for this content, and the empty line.</summary>
    public Payload LengthField() => new(() => Latin1.Bytes($"Content-Length: {Bytes.Length}\r\n\r\n"));

    /// <summary>The content in chunks, after a <c>Transfer-Encoding</c> line and the empty line.</summary>
    public Payload InChunks(int size) => new(() =>
    {
        using var framed = new MemoryStream(Bytes.Length + (Bytes.Length / 64) + 64);
        framed.Write("Transfer-Encoding: chunked\r\n\r\n"u8);
        for (var start = 0; start < Bytes.Length; start += size)
        {
            var chunk = Bytes.AsSpan(start, Math.Min(size, Bytes.Length - start));
            framed.Write(Latin1.Bytes($"{chunk.Length:x}\r\n"));
            framed.Write(chunk);
            framed.Write("\r\n"u8);
        }
        framed.Write("0\r\n\r\n"u8);
        return framed.ToArray();
    });

    internal static Payload Read(Words words) => Read(words.Rest("the data"), words);

    internal static Payload Read(string text, Words words)
    {
        if (!text.StartsWith(PatternStart))
        {
            return Of(Unescape(text, words));
        }
        var size = text.EndsWith(')')
            ? words.ToNumber(text[PatternStart.Length..^1], "a size", 0, Largest)
            : throw words.Error("the pattern is not closed", "write it as pattern(64K), with nothing after it");
        return new Payload(() => Pattern(size));
    }

    internal static string Unescape(string text, Words words)
    {
        var plain = new StringBuilder(text.Length);
        for (var at = 0; at < text.Length; at++)
        {
            if (text[at] != '\\')
            {
                plain.Append(text[at]);
            }
            else if (text.AsSpan(at + 1) is ['x', _, _, ..] hex
                && byte.TryParse(hex[1..3], NumberStyles.AllowHexSpecifier, null, out var value))
            {
                plain.Append((char)value);
                at += 3;
            }
            else
            {
                var known = ++at < text.Length ? @"rnt0\".IndexOf(text[at]) : -1;
                plain.Append(known >= 0 ? "\r\n\t\0\\"[known] : throw words.Error(
                    "this line has an unknown escape", @"the escapes are \r \n \t \0 \\ and \xHH"));
            }
        }
        return plain.ToString();
    }

    /// <summary>A xorshift sequence. It does not repeat, so a block that is moved or doubled shows.</summary>
    private static byte[] Pattern(int size)
    {
        var bytes = new byte[size];
        var blocks = MemoryMarshal.Cast<byte, ulong>(bytes.AsSpan());
        var state = 0x9E3779B97F4A7C15 + (ulong)size;
        for (var index = 0; index < blocks.Length; index++)
        {
            state ^= state << 13;
            state ^= state >> 7;
            state ^= state << 17;
            blocks[index] = state;
        }
        BitConverter.GetBytes(state).AsSpan(0, size % sizeof(ulong))
            .CopyTo(bytes.AsSpan(blocks.Length * sizeof(ulong)));
        return bytes;
    }
}
