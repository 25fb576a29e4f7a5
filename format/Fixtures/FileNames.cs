using System.Text.RegularExpressions;

namespace RunTests.Format.Fixtures;

/// <summary>Expands a range in a file's name as curl does in a URL: <c>part[1-3]</c> is three files.</summary>
internal static partial class FileNames
{
    public const int MostInRange = 10_000;

    /// <summary>Null if the range is empty or too long.</summary>
    public static string[]? Expand(string name)
    {
        if (Range().Match(name) is not { Success: true } range)
        {
            return [name];
        }
        var (first, last) = (int.Parse(range.Groups[1].Value), int.Parse(range.Groups[2].Value));
        var (before, after) = (name[..range.Index], name[(range.Index + range.Length)..]);
        return last - first is >= 0 and < MostInRange
            ?
            [
                .. Enumerable.Range(first, last - first + 1)
                .Select(number => before + number.ToString().PadLeft(range.Groups[1].Length, '0') + after),
            ]
            : null;
    }

    [GeneratedRegex(@"\[([0-9]{1,9})-([0-9]{1,9})\]")]
    private static partial Regex Range();
}
