using System.Text;

namespace RunTests.Format;

/// <summary>
/// Test data and wire data are bytes. Where they travel as strings, each char holds one byte,
/// so nothing is lost and patterns see what Perl sees.
/// </summary>
public static class Latin1
{
    public static string Text(ReadOnlySpan<byte> bytes) => Encoding.Latin1.GetString(bytes);

    public static byte[] Bytes(string text) => Encoding.Latin1.GetBytes(text);

    /// <summary>Turns a path, argument or environment value of the system into its bytes.</summary>
    public static string FromSystem(string text) => Ascii.IsValid(text) ? text : Text(Encoding.UTF8.GetBytes(text));

    /// <summary>Turns bytes from a test into a path or name that the system and the user understand.</summary>
    public static string ToSystem(string text) => Ascii.IsValid(text) ? text : Encoding.UTF8.GetString(Bytes(text));

    /// <summary>Splits after each line feed. The last line may lack one.</summary>
    public static List<string> Lines(string text)
    {
        var lines = new List<string>();
        for (var start = 0; start < text.Length;)
        {
            var feed = text.IndexOf('\n', start);
            var end = feed < 0 ? text.Length : feed + 1;
            lines.Add(text[start..end]);
            start = end;
        }
        return lines;
    }
}
