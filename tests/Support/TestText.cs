using RunTests.Engine.Tables;
using RunTests.Format;
using RunTests.Format.Dialects;
using RunTests.Format.Loading;
using RunTests.Runner.Commands;
using RunTests.Runner.Options;

namespace RunTests.Tests.Support;

/// <summary>Writes small test files, and parses them without a runner.</summary>
internal static class TestText
{
    /// <summary>The moment at which <see cref="Parse"/> takes place.</summary>
    public static DateTimeOffset Now { get; } = DateTimeOffset.FromUnixTimeSeconds(1_800_000_000);

    /// <summary>The sections, checks and servers of a run without flags.</summary>
    public static RunTables Tables { get; } = ExtensionTable.Create(new Settings());

    /// <param name="tag">The name, and any attributes after it.</param>
    public static string Section(string tag, params string[] lines) =>
        $"<{tag}>\n{string.Concat(lines.Select(line => line + "\n"))}</{tag.Split(' ')[0]}>\n";

    /// <summary>A whole file, from the sections of each group.</summary>
    public static string Test(
        string client = "", string verify = "", string reply = "", string keyword = "sample", string info = "") =>
        $"<testcase>\n<info>\n{Section("keywords", keyword)}{info}</info>\n<reply>\n{reply}</reply>\n"
        + $"<client>\n{Section("name", "sample")}{client}</client>\n<verify>\n{verify}</verify>\n</testcase>\n";

    /// <summary>A command that runs one line of shell, which must hold no single quote.</summary>
    public static string Script(string line) => Section("command type=\"shell\"", $"-c '{line}'");

    /// <summary>
    /// Preprocesses as test 7, with the feature <c>on</c> and the variables <c>%TESTNUMBER</c> and <c>%HTTPPORT</c>.
    /// </summary>
    /// <param name="files">What may be included.</param>
    public static TestCase Parse(string text, Dialect dialect = null, Dictionary<string, string> files = null) =>
        new TestParser(new TestFile(7, "test7", text), dialect
                ?? Dialect.Latest, Tables.Sections, Parameters.None, feature => feature == "on")
            .Parse(
            [new("TESTNUMBER", "7"), new("HTTPPORT", "8080")],
            name => files?.GetValueOrDefault(name) is { } content
                ? Latin1.Bytes(content)
                : throw new FileNotFoundException(),
            new ManualClock(),
            out _);

    /// <summary>The number of the line on which a text first occurs.</summary>
    public static int LineOf(string text, string part) =>
        text.AsSpan(0, text.IndexOf(part, StringComparison.Ordinal)).Count('\n') + 1;
}
