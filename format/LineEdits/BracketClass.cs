using System.Text.RegularExpressions;

namespace RunTests.Format.LineEdits;

/// <summary>Reads a Perl <c>[...]</c> class.</summary>
internal static partial class BracketClass
{
    /// <summary>Reads from just after the opening bracket to just after the closing one.</summary>
    public static ByteSet Read(PerlText text, bool ignoreCase)
    {
        var negated = text.Take("^");
        var set = new ByteSet();
        do
        {
            ReadMember(text, set, ignoreCase);
        }
        while (!text.Take("]"));

        set = ignoreCase ? set.FoldCase() : set;
        return negated ? set.Invert() : set;
    }

    private static void ReadMember(PerlText text, ByteSet set, bool ignoreCase)
    {
        if (ReadNamedClass(text, ignoreCase) is { } named)
        {
            set.Add(named);

            // A class cannot start a range, so a hyphen after it is itself.
            if (text.Take("-"))
            {
                set.Add('-', '-');
            }

            return;
        }

        var first = ReadByte(text);
        set.Add(first, first);
        if (text.IsAt("-]") || !text.Take("-"))
        {
            return;
        }

        if (ReadNamedClass(text, ignoreCase) is { } afterHyphen)
        {
            set.Add('-', '-').Add(afterHyphen);
            return;
        }

        var last = ReadByte(text);
        set.Add(first, last >= first ? last : throw new LineEditException($"the range {first}-{last} runs backwards"));
    }

    private static ByteSet? ReadNamedClass(PerlText text, bool ignoreCase)
    {
        if (text.Take(ClassEscape()) is { } escape)
        {
            return ByteSet.ForEscape(escape.Value[1]);
        }

        if (text.Take(PosixClass()) is not { } posix)
        {
            return null;
        }

        var set = ByteSet.ForPosixName(posix.Groups["name"].Value)
            ?? throw new LineEditException($"{posix.Value} is not a POSIX class");
        set = ignoreCase ? set.FoldCase() : set;
        return posix.Value[2] == '^' ? set.Invert() : set;
    }

    private static char ReadByte(PerlText text)
    {
        if (text.AtEnd)
        {
            throw new LineEditException("a [ is not closed");
        }

        return text.Take("\\") ? text.ReadStringEscape() : text.Next();
    }

    [GeneratedRegex(@"\G\\[dDwWsShHvV]")]
    private static partial Regex ClassEscape();

    [GeneratedRegex(@"\G\[:\^?(?<name>[a-z]{3,}):\]")]
    private static partial Regex PosixClass();
}
