using System.Text.RegularExpressions;
using RunTests.Format;
using RunTests.Servers.Hosting;

namespace RunTests.Servers.PingPong;

/// <summary>Finds command lines in a client's bytes and takes them apart. A malformed line gives null.</summary>
internal static partial class CommandParser
{
    /// <summary>The most bytes in one line, with its line end.</summary>
    public const int LongestLine = 1024 * 1024;

    /// <summary>The first line, with its end. Only CRLF ends one.</summary>
    public static Framed<string> FindLine(ReadOnlySpan<byte> input)
    {
        var end = input[..Math.Min(input.Length, LongestLine)].IndexOf("\r\n"u8);
        return end >= 0 ? new(Latin1.Text(input[..(end + 2)]), end + 2)
            : input.Length < LongestLine ? default
            : Framing.Malformed<string>($"a command is over the limit of {Limits.Describe(LongestLine)}");
    }

    /// <summary>A verb of three or four letters, and perhaps an argument.</summary>
    public static Command? Plain(string line) =>
        PlainLine().Match(line) is { Success: true } match
            ? new Command(match.Groups[1].Value, match.Groups[2].Value)
            : null;

    /// <summary>A tag, a verb, and perhaps an argument.</summary>
    public static Command? Tagged(string line) =>
        TaggedLine().Match(line) is { Success: true } match
            ? new Command(match.Groups[2].Value, match.Groups[3].Value, match.Groups[1].Value)
            : null;

    /// <summary>
    /// Base64, which may be empty, or the star that cancels. Long verbs such as STARTTLS have this form too.
    /// </summary>
    public static Command? Sasl(string line) => SaslLine().IsMatch(line) ? new Command(line) : null;

    [GeneratedRegex(@"\A([A-Za-z]{3,4})(?:[ \t](.*))?\z")]
    private static partial Regex PlainLine();

    [GeneratedRegex(@"\A([^ ]+) ([^ ]+)(?: (.*))?")]
    private static partial Regex TaggedLine();

    [GeneratedRegex(@"\A(?:\*|[A-Za-z0-9+/]*={0,2})\z")]
    private static partial Regex SaslLine();
}
