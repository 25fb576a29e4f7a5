using RunTests.Format;
using RunTests.Format.Schema;

namespace RunTests.Engine.Updating;

/// <summary>
/// A section as its check reads it: which of its lines are compared, and how their ends are converted first.
/// </summary>
internal sealed class Expectation(TestCase test, Section section)
{
    private static readonly string[] s_plainText =
        [
            "protocol", "proxy", "upload", "socks", "stdout", "stderr", "file", "file1", "file2", "file3", "file4",
            "datacheck", "errorcode",
        ];

    private static readonly string[] s_indirectAttributes = ["base64", "hex", "loadfile"];

    public Section Section => section;

    /// <summary>Older releases of curl's runner lack <c>%CR</c>, which came with the change to <c>crlf</c>.</summary>
    public bool MayUseCrMacro => !test.Dialect.CrlfYesMeansHeaders;

    /// <summary>Why text cannot stand for what was seen; null if it can.</summary>
    public string? Obstacle(string seen) => section.Name switch
    {
        "data" => "<data> is also what the server sends; add a <datacheck> section for what the client should get",
        var name when !s_plainText.Contains(name) => $"<{name}> is not plain text to compare",
        "datacheck" when test.Sections.Count(other => other.Name.StartsWith("datacheck")) > 1 =>
            "the expectation is spread over several <datacheck> sections",
        "errorcode" when int.Parse(seen) > sbyte.MaxValue => "the program crashed, or could not be started",
        "errorcode" when CurlContent.ExitCodes(section).Count > 1 => "<errorcode> accepts several codes",
        var name when Array.Find(s_indirectAttributes, section.Has) is { } attribute =>
            $"<{name}> has the {attribute} attribute",
        var name when seen.Length == 0 => $"nothing at all was seen for <{name}>",
        _ => null,
    };

    /// <summary>
    /// The lines that are compared. The others, comments and those that <c>&lt;strip&gt;</c> drops, are left alone.
    /// </summary>
    public List<SourceLine> ComparedLines()
    {
        if (section.Name == "errorcode")
        {
            return
            [
                .. section.Entries.Where(line => line.Text[0] != '#')
                .Take(1).Select(line => line with { Text = line.Text + "\n" }),
            ];
        }
        var strips = section.Name is "protocol" or "proxy" ? LineFilter.Dropping(test.Find("verify", "strip")) : [];
        return strips.Any(strip => strip.Apply is null)
            ? throw new UpdateRefusedException("<strip> holds a pattern that only perl can match")
            : [.. section.Lines.Where(line => strips.All(strip => strip.Apply!(line.Text).Length > 0))];
    }

    /// <summary>
    /// Converts line ends as the check does. It has state, so each pass over the lines needs its own.
    /// </summary>
    public LineEnds NewConverter()
    {
        var isText = section.Attribute("mode") == "text"
            && (test.Dialect.TextModeEverywhere || OperatingSystem.IsWindows());
        var mode = section.Name is "protocol" or "upload" or "socks" ? LineEnds.ModeOf(section.Attribute("crlf"))
            : isText && section.Name != "proxy" ? CrlfMode.All
            : LineEnds.ModeOf(section.Attribute("crlf"), test.Dialect);
        return new LineEnds(mode, test.Dialect);
    }
}
