using System.Collections;
using System.Text;

namespace RunTests.Format.LineEdits;

/// <summary>
/// A character class over bytes. Spelling each one out keeps .NET's Unicode rules away from bytes above 127.
/// </summary>
internal sealed class ByteSet
{
    public const int Size = 256;

    private readonly BitArray _members = new(Size);

    /// <summary>The set for a class escape such as <c>\d</c> or <c>\W</c>, or null for any other letter.</summary>
    public static ByteSet? ForEscape(char letter)
    {
        var set = letter switch
        {
            'd' or 'D' => ForPosixName("digit"),
            'w' or 'W' => ForPosixName("word"),
            's' or 'S' => ForPosixName("space"),
            'h' or 'H' => Ranges("\t\t  \u00a0\u00a0"),
            'v' or 'V' => Ranges("\n\r\u0085\u0085"),
            _ => null,
        };
        return char.IsAsciiLetterUpper(letter) ? set?.Invert() : set;
    }

    public static ByteSet? ForPosixName(string name) => name switch
    {
        "alpha" => Ranges("AZaz"),
        "alnum" => Ranges("09AZaz"),
        "ascii" => Ranges("\0\u007f"),
        "blank" => Ranges("\t\t  "),
        "cntrl" => Ranges("\0\u001f\u007f\u007f"),
        "digit" => Ranges("09"),
        "graph" => Ranges("!~"),
        "lower" => Ranges("az"),
        "print" => Ranges(" ~"),
        "punct" => Ranges("!/:@[`{~"),
        "space" => Ranges("\t\r  "),
        "upper" => Ranges("AZ"),
        "word" => Ranges("09AZ__az"),
        "xdigit" => Ranges("09AFaf"),
        _ => null,
    };

    public ByteSet Add(char first, char last)
    {
        if (last >= Size)
        {
            throw new NeedsPerlException();
        }

        for (int value = first; value <= last; value++)
        {
            _members[value] = true;
        }

        return this;
    }

    public void Add(ByteSet other) => _members.Or(other._members);

    public ByteSet Invert()
    {
        _members.Not();
        return this;
    }

    /// <summary>Adds the other case of each ASCII letter.</summary>
    public ByteSet FoldCase()
    {
        for (int upper = 'A', lower = 'a'; upper <= 'Z'; upper++, lower++)
        {
            _members[upper] = _members[lower] = _members[upper] || _members[lower];
        }

        return this;
    }

    /// <summary>The set in .NET's pattern syntax.</summary>
    public string ToPattern()
    {
        var ranges = new StringBuilder();
        for (var first = 0; first < Size; first++)
        {
            if (_members[first])
            {
                var last = first;
                while (last + 1 < Size && _members[last + 1])
                {
                    last++;
                }

                ranges.Append($@"\x{first:x2}-\x{last:x2}");
                first = last;
            }
        }

        return ranges.Length == 0 ? "(?!)" : $"[{ranges}]";
    }

    /// <summary>Builds a set from pairs of first and last characters.</summary>
    private static ByteSet Ranges(string pairs)
    {
        var set = new ByteSet();
        for (var i = 0; i < pairs.Length; i += 2)
        {
            set.Add(pairs[i], pairs[i + 1]);
        }

        return set;
    }
}
