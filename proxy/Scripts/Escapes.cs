using System.Text;

namespace RunTests.Proxy.Scripts;

/// <summary>
/// Writes bytes as a script's DATA, so that neither the script's reader nor a test file's preprocessor changes them.
/// </summary>
internal static class Escapes
{
    /// <param name="text">One char for each byte.</param>
    public static string Of(string text)
    {
        var data = new StringBuilder(text.Length);
        for (var at = 0; at < text.Length; at++)
        {
            var letter = text[at];
            _ = letter switch
            {
                '\\' => data.Append(@"\\"),
                '\r' => data.Append(@"\r"),
                '\n' => data.Append(@"\n"),
                '\t' => data.Append(@"\t"),
                _ when NeedsEscape(text, at) => data.Append($@"\x{(int)letter:x2}"),
                _ => data.Append(letter),
            };
        }
        return data.ToString();
    }

    private static bool NeedsEscape(string text, int at) => text[at] switch
    {
        < ' ' or > '~' or '<' => true,
        ' ' => at == 0 || at == text.Length - 1,

        // Only two letters in a row can start a variable or a macro.
        '%' => text.AsSpan(at + 1) is not [>= '0' and <= '9', ..]
            and not [>= 'A' and <= 'F' or >= 'c' and <= 'f', >= '0' and <= '9', ..],
        '(' => text.AsSpan(0, at).EndsWith(": date"),
        'p' => at == 0 && text.StartsWith("pattern("),
        _ => false,
    };
}
