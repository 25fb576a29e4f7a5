namespace RunTests.Format;

/// <summary>Decodes sections marked <c>base64="yes"</c> or <c>hex="yes"</c>.</summary>
internal static class SectionEncoding
{
    public static string Decode(Section section)
    {
        Func<string, byte[]>? decode = section.Has("base64") ? FromBase64 : section.Has("hex") ? FromHex : null;
        if (decode is null)
        {
            return string.Concat(section.Lines.Select(line => line.Text));
        }
        return string.Concat(section.Entries.Select(line =>
        {
            try
            {
                return Latin1.Text(decode(line.Text));
            }
            catch (FormatException)
            {
                throw section.Error(
                    $"<{section.Name}> holds a line that cannot be decoded",
                    "each line must be whole base64 or pairs of hex digits, as the tag says", line);
            }
        }));
    }

    private static byte[] FromBase64(string line)
    {
        var digits = line.TrimEnd('=');
        return Convert.FromBase64String(digits.PadRight((digits.Length + 3) / 4 * 4, '='));
    }

    private static byte[] FromHex(string line) => Convert.FromHexString(line.Replace(" ", ""));
}
