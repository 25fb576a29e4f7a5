using System.Text;

namespace RunTests.Proxy.Http2.Hpack;

/// <summary>The code of RFC 7541 Appendix B. It is canonical, so the length of each symbol's code defines it.</summary>
internal static class Huffman
{
    private const int EndOfString = 256;
    private const int LongestCode = 30;

    private static readonly byte[] s_lengths =
    [
        13, 23, 28, 28, 28, 28, 28, 28, 28, 24, 30, 28, 28, 30, 28, 28, 28, 28, 28, 28, 28, 28, 30, 28, 28, 28, 28,
        28, 28, 28, 28, 28, 6, 10, 10, 12, 13, 6, 8, 11, 10, 10, 8, 11, 8, 6, 6, 6, 5, 5, 5, 6, 6, 6, 6, 6, 6, 6, 7,
        8, 15, 6, 12, 10, 13, 6, 7, 7, 7, 7, 7, 7, 7, 7, 7, 7, 7, 7, 7, 7, 7, 7, 7, 7, 7, 7, 7, 7, 8, 7, 8, 13, 19,
        13, 14, 6, 15, 5, 6, 5, 6, 5, 6, 6, 6, 5, 7, 7, 6, 6, 6, 5, 6, 7, 6, 5, 5, 6, 7, 7, 7, 7, 7, 15, 11, 14, 13,
        28, 20, 22, 20, 20, 22, 22, 22, 23, 22, 23, 23, 23, 23, 23, 24, 23, 24, 24, 22, 23, 24, 23, 23, 23, 23, 21,
        22, 23, 22, 23, 23, 24, 22, 21, 20, 22, 22, 23, 23, 21, 23, 22, 22, 24, 21, 22, 23, 23, 21, 21, 22, 21, 23,
        22, 23, 23, 20, 22, 22, 22, 23, 22, 22, 23, 26, 26, 20, 19, 22, 23, 22, 25, 26, 26, 26, 27, 27, 26, 24, 25,
        19, 21, 26, 27, 27, 26, 27, 24, 21, 21, 26, 26, 28, 27, 27, 27, 20, 24, 20, 21, 22, 21, 21, 23, 22, 22, 25,
        25, 24, 24, 26, 23, 26, 27, 26, 26, 27, 27, 27, 27, 27, 28, 27, 27, 27, 27, 27, 26, 30,
    ];

    private static readonly int[] s_symbolsByCode =
        [.. Enumerable.Range(0, EndOfString + 1).OrderBy(symbol => s_lengths[symbol])];

    private static readonly int[] s_codesOfLength =
        [.. Enumerable.Range(0, LongestCode + 1).Select(length => s_lengths.Count(one => one == length))];

    private static readonly int[] s_codes = AssignCodes();

    public static byte[] Encode(string text)
    {
        var bytes = new List<byte>();
        var (bits, count) = (0L, 0);
        foreach (var letter in text)
        {
            bits = (bits << s_lengths[letter]) | (uint)s_codes[letter];
            for (count += s_lengths[letter]; count >= 8; count -= 8)
            {
                bytes.Add((byte)(bits >> (count - 8)));
            }
        }
        if (count > 0)
        {
            bytes.Add((byte)((bits << (8 - count)) | (0xffu >> count)));
        }
        return [.. bytes];
    }

    /// <exception cref="InvalidDataException">The bytes break RFC 7541 5.2.</exception>
    public static string Decode(ReadOnlySpan<byte> bytes)
    {
        var text = new StringBuilder();
        // "first" is the lowest code of this length, and "passed" counts the symbols with shorter codes.
        int code = 0, length = 0, first = 0, passed = 0;
        for (var bit = 0; bit < bytes.Length * 8; bit++)
        {
            code = (code << 1) | ((bytes[bit / 8] >> (7 - (bit % 8))) & 1);
            var count = s_codesOfLength[++length];
            if (code - first >= count)
            {
                (first, passed) = ((first + count) << 1, passed + count);
                continue;
            }
            var symbol = s_symbolsByCode[passed + code - first];
            text.Append(symbol < EndOfString ? (char)symbol : throw new InvalidDataException("a string holds EOS"));
            code = length = first = passed = 0;
        }
        return length < 8 && code == (1 << length) - 1
            ? text.ToString()
            : throw new InvalidDataException("a Huffman string is not padded with up to seven 1 bits");
    }

    private static int[] AssignCodes()
    {
        var codes = new int[s_lengths.Length];
        var (next, length) = (0, 0);
        foreach (var symbol in s_symbolsByCode)
        {
            next <<= s_lengths[symbol] - length;
            length = s_lengths[symbol];
            codes[symbol] = next++;
        }
        return codes;
    }
}
