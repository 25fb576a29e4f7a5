using RunTests.Engine.Extension;
using RunTests.Format;

namespace RunTests.Engine.Verification.Checks;

/// <summary>
/// What a server received: <c>&lt;protocol&gt;</c>, <c>&lt;proxy&gt;</c>, <c>&lt;upload&gt;</c> and
/// <c>&lt;socks&gt;</c>.
/// </summary>
internal sealed class TranscriptCheck(char? flag, string name, Func<TestCase, string> file) : ICheck
{
    public char? Flag => flag;

    public async ValueTask<CheckOutcome> VerifyAsync(TestRun run)
    {
        if (run.Test.Find("verify", name) is not { IsEmpty: false } section)
        {
            return CheckOutcome.NotAsked;
        }
        var expected = Comparison.Chomped(section, section.Text);
        var actual = Recorded(run, file(run.Test));
        var remark = actual.Length == 0 ? $"There was no content at all in {file(run.Test)}.\n" : "";
        if (name is "protocol" or "proxy")
        {
            expected = await LineFilters.ApplyAsync(run, "strip", expected);
            actual = await LineFilters.ApplyAsync(run, "strip", actual);
            if (string.IsNullOrWhiteSpace(expected) && !string.IsNullOrWhiteSpace(section.Text))
            {
                run.Warnings.Add($"<strip> drops every line of <{name}>, so none of them is checked");
            }
        }
        if (name != "socks")
        {
            actual = await LineFilters.ApplyAsync(run, "strippart", actual);
        }
        expected = name == "proxy"
            ? Comparison.WithLineEnds(run, section, expected)
            : LineEnds.Convert(expected, LineEnds.ModeOf(section.Attribute("crlf")), run.Test.Dialect);
        return Comparison.Compare(run, section, name, expected, actual, remark);
    }

    /// <summary>
    /// The file in the log folder wins: a command may upload to it through <c>file://</c> or SFTP, and a check may edit
    /// it.
    /// </summary>
    public static string Recorded(TestRun run, string name) =>
        run.Workspace.LogFile(name) is var path && File.Exists(path)
        ? Comparison.ReadOutput(path)
        : Latin1.Text(run.Exchange.Transcript.Read(name).Span);
}
