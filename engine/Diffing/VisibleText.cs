using System.Text;

namespace RunTests.Engine.Diffing;

/// <summary>
/// Shows bytes as printable ASCII: <c>[CR]</c>, <c>[LF]</c>, and <c>%xx</c> for other control and high bytes.
/// </summary>
internal static class VisibleText
{
    public static string Of(ReadOnlySpan<byte> bytes)
    {
        var text = new StringBuilder(bytes.Length);
        foreach (var value in bytes)
        {
            _ = value switch
            {
                (byte)'\r' => text.Append("[CR]"),
                (byte)'\n' => text.Append("[LF]"),
                >= (byte)' ' and <= (byte)'~' => text.Append((char)value),
                _ => text.Append($"%{value:x2}"),
            };
        }

        return text.ToString();
    }
}
