using System.Text.RegularExpressions;

namespace RunTests.Runner.Reporting;

/// <summary>
/// Puts fixed words in place of what differs between two runs of the same fault.
/// </summary>
internal static partial class VaryingText
{
    public static string WithoutPorts(string text) => LoopbackPort().Replace(text, "PORT");

    /// <param name="machine">This machine's name, which a proxy may give in Via.</param>
    public static string Mask(string text, string machine)
    {
        text = CutWord().Replace(text, "");
        text = Date().Replace(WithoutPorts(text), "DATE");
        text = RandomWord().Replace(text, "UNIQUE");
        text = ProductVersion().Replace(text, "VERSION");
        return ViaHost().Replace(text, host => host.Value.Split('.')[0] == machine ? "HOST" : host.Value);
    }

    [GeneratedRegex(@"(?<=(?:\b127\.\d+\.\d+\.\d+|\[::1\]|\blocalhost):)\d{4,5}\b")]
    private static partial Regex LoopbackPort();

    /// <summary>A long value is quoted in part, and the cut may go through any of the others.</summary>
    [GeneratedRegex(@"[\w:-]{1,36}(?=\.\.\."")(?<![\w:-]{37})")]
    private static partial Regex CutWord();

    [GeneratedRegex(@"\b[A-Z][a-z]{2}, \d\d [A-Z][a-z]{2} \d{4} \d\d:\d\d:\d\d GMT|\b\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d(?:\.\d+)?")]
    private static partial Regex Date();

    /// <summary><c>%UNIQUE</c>, or a UUID.</summary>
    [GeneratedRegex(@"(?<![a-z])[b-df-hj-np-tv-xz]{12}(?![a-z])|\b[0-9a-f]{8}(?:-[0-9a-f]{4}){3}-[0-9a-f]{12}\b")]
    private static partial Regex RandomWord();

    [GeneratedRegex(@"(?<=[ ""(](?!(?i:HTTP)/)[A-Za-z][\w-]{0,30}/)\d+(?:\.\d+)+")]
    private static partial Regex ProductVersion();

    [GeneratedRegex(@"(?<=(?:""|, ?|Via: )(?:HTTP/)?\d(?:\.\d)? )[\w.-]+")]
    private static partial Regex ViaHost();
}
