using System.Text.RegularExpressions;

namespace RunTests.Servers.PingPong;

/// <summary>The backslash escapes of a scripted reply, which are those of a Perl string in double quotes.</summary>
internal static partial class Escapes
{
    public static string Expand(string text) => Escape().Replace(text, match => Meaning(match).ToString());

    private static char Meaning(Match escape)
    {
        if (escape.Groups["hex"] is { Success: true } hex)
        {
            return (char)Convert.ToByte(hex.Value, 16);
        }
        if (escape.Groups["octal"] is { Success: true } octal)
        {
            return (char)(byte)Convert.ToInt32(octal.Value, 8);
        }
        return escape.ValueSpan[1] switch
        {
            'a' => '\a',
            'b' => '\b',
            'e' => '\e',
            'f' => '\f',
            'n' => '\n',
            'r' => '\r',
            't' => '\t',
            var itself => itself,
        };
    }

    [GeneratedRegex(@"\\(?:x(?<hex>[0-9A-Fa-f]{1,2})|x\{(?<hex>[0-9A-Fa-f]{1,2})\}|(?<octal>[0-7]{1,3})|.)")]
    private static partial Regex Escape();
}
