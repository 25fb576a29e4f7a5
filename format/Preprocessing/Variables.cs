using System.Text;

namespace RunTests.Format.Preprocessing;

/// <summary>
/// Replaces <c>%NAME</c> by its value. A name has no end mark, so the longest known one wins: <c>%TESTNUMBER0002</c>
/// works.
/// </summary>
public sealed class Variables
{
    private readonly Dictionary<string, string> _values = new(StringComparer.Ordinal);
    private readonly int _longest;

    /// <param name="values">Of two with the same name, the later counts.</param>
    public Variables(IEnumerable<KeyValuePair<string, string>> values)
    {
        foreach (var (name, value) in values)
        {
            _values[name] = value;
            _longest = Math.Max(_longest, name.Length);
        }
    }

    public IEnumerable<string> Names => _values.Keys;

    public string Substitute(string text)
    {
        var lookup = _values.GetAlternateLookup<ReadOnlySpan<char>>();
        StringBuilder? result = null;
        var copied = 0;
        for (var sign = text.IndexOf('%'); sign >= 0; sign = text.IndexOf('%', sign + 1))
        {
            for (var length = NameLength(text.AsSpan(sign + 1)); length > 0; length--)
            {
                if (lookup.TryGetValue(text.AsSpan(sign + 1, length), out var value))
                {
                    (result ??= new StringBuilder()).Append(text, copied, sign - copied).Append(value);
                    copied = sign + 1 + length;
                    break;
                }
            }
        }
        return result?.Append(text, copied, text.Length - copied).ToString() ?? text;
    }

    private int NameLength(ReadOnlySpan<char> text)
    {
        var length = 0;
        while (length < Math.Min(text.Length, _longest)
            && (char.IsAsciiLetterOrDigit(text[length]) || text[length] is '_' or '-'))
        {
            length++;
        }
        return length;
    }
}
