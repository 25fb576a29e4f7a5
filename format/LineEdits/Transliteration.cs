using System.Text;

namespace RunTests.Format.LineEdits;

/// <summary>Compiles Perl's <c>tr///</c>, with the flags <c>c</c>, <c>d</c> and <c>s</c>.</summary>
internal static class Transliteration
{
    public static EditStep Compile(Quoted search, Quoted replacement, string flags)
    {
        if (!search.Interpolates || !replacement.Interpolates || flags.AsSpan().ContainsAnyExcept("cds"))
        {
            throw new NeedsPerlException();
        }

        var from = Expand(search.Text);
        if (flags.Contains('c'))
        {
            from = [.. Enumerable.Range(0, ByteSet.Size).Select(value => (char)value).Except(from)];
        }

        var map = BuildMap(from, Expand(replacement.Text), delete: flags.Contains('d'));
        var squeeze = flags.Contains('s');
        return state => Apply(state, map, squeeze);
    }

    /// <summary>Maps each searched character to its replacement, or to null to delete it.</summary>
    private static Dictionary<char, char?> BuildMap(List<char> from, List<char> to, bool delete)
    {
        var map = new Dictionary<char, char?>();
        for (var i = 0; i < from.Count; i++)
        {
            char? whenShort = delete ? null : to.Count == 0 ? from[i] : to[^1];
            map.TryAdd(from[i], i < to.Count ? to[i] : whenShort);
        }

        return map;
    }

    private static bool Apply(EditState state, Dictionary<char, char?> map, bool squeeze)
    {
        var result = new StringBuilder(state.Line.Length);
        var found = false;
        char? lastReplacement = null;
        foreach (var c in state.Line)
        {
            if (!map.TryGetValue(c, out var replacement))
            {
                result.Append(c);
                lastReplacement = null;
                continue;
            }

            found = true;
            if (replacement is { } kept && !(squeeze && kept == lastReplacement))
            {
                result.Append(kept);
                lastReplacement = kept;
            }
        }

        state.Line = result.ToString();
        return found;
    }

    private static List<char> Expand(string list)
    {
        var text = new PerlText(list);
        var characters = new List<char>();
        while (!text.AtEnd)
        {
            var first = ReadCharacter(text);
            if (!text.Take("-"))
            {
                characters.Add(first);
            }
            else if (text.AtEnd)
            {
                characters.AddRange([first, '-']);
            }
            else
            {
                characters.AddRange(Range(first, ReadCharacter(text)));
            }
        }

        return characters;
    }

    private static IEnumerable<char> Range(char first, char last) => first <= last
        ? Enumerable.Range(first, last - first + 1).Select(value => (char)value)
        : throw new LineEditException($"the range {first}-{last} in tr/// runs backwards");

    private static char ReadCharacter(PerlText text) => text.Take("\\") ? text.ReadStringEscape() : text.Next();
}
