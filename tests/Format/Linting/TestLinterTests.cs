using RunTests.Format;
using static RunTests.Tests.Support.TestText;

namespace RunTests.Tests.Format.Linting;

internal sealed class TestLinterTests
{
    [TestCase("verify", "strippart", "s/(/x/", Severity.Error, "does not compile")]
    [TestCase("verify", "strip", "[a", Severity.Error, "does not compile")]
    [TestCase("verify", "errorcode", "seven", Severity.Error, "is not an exit code")]
    [TestCase("verify", "limits", "Allocs: 3", Severity.Error, "is not a limit")]
    [TestCase("verify", "file", "x", Severity.Error, "has no name attribute")]
    [TestCase("client", "command type=\"python\"", "x", Severity.Error, "unknown command type")]
    [TestCase("client", "command option=\"no-ouput\"", "x", Severity.Error, "unknown command option")]
    [TestCase("client", "command delay=\"soon\"", "x", Severity.Error, "not a number of seconds")]
    [TestCase("client", "command", "%HTPPORT", Severity.Error, "did you mean %HTTPPORT?")]
    [TestCase("verify", "errorcode", "6\n7", Severity.Warning, "only the first line")]
    [TestCase("verify", "stdout nonewlin=\"yes\"", "x", Severity.Warning, "did you mean nonewline?")]
    [TestCase("verify", "stdout crlf=\"header\"", "x", Severity.Warning, "counts as yes")]
    [TestCase("reply", "data nocheck=\"no\"", "x", Severity.Warning, "counts as yes")]
    [TestCase("verify", "stdout", null, Severity.Warning, "never checked: it is empty")]
    [TestCase("verify", "protocol", null, Severity.Warning, "never checked: it is empty")]
    [TestCase("reply", "datacheck2", "x", Severity.Warning, "no <datacheck> for it to continue")]
    [TestCase("verify", "notexists", "log/*.tmp", Severity.Warning, "a wildcard is not expanded")]
    [TestCase("verify", "notexists", "%LOGDRI/out", Severity.Warning, "%LOGDRI is not expanded")]
    [TestCase("verify", "notexists", "log/a log/b", Severity.Warning, "the whole line is one name")]
    [TestCase("verify", "notexists", "\"log/a\"", Severity.Warning, "the quotes are part of the name")]
    [TestCase("verify", "file name=\"log/out?\"", null, Severity.Warning, "a wildcard is not expanded")]
    [TestCase("verify", "postcheck", "grep a log/out\ngrep b log/out", Severity.Warning, "only the last command")]
    [TestCase("verify", "postcheck", "# grep a log/out", Severity.Warning, "it is empty")]
    [TestCase("verify", "notexists", "", Severity.Warning, "it is empty")]
    [TestCase("info", "params", null, Severity.Warning, "it is empty")]
    [TestCase("info", "params", "METHOD: GET, PUT", Severity.Error, "does not declare a new parameter")]
    [TestCase("verify", "stripfile2", "s/a/b/", Severity.Lint, "no output of its number")]
    [TestCase("verify", "strip", "^Date", Severity.Lint, "never used")]
    [TestCase("client", "command", "%TESTNUMBR", Severity.Lint, "did you mean %TESTNUMBER?")]
    [TestCase("client", "command", "url\r", Severity.Lint, "carriage return")]
    [TestCase("reply", "data nocheck=\"yes\"", "x", Severity.Lint, "checks nothing")]
    public void AMistakeInASectionIsFound(string group, string tag, string content, Severity severity, string words)
    {
        var section = content is null ? Section(tag) : Section(tag, content);
        var found = Parse(Test().Replace($"</{group}>", $"{section}</{group}>")).Diagnostics;
        Assert.That(
            found.Where(finding => finding.Severity == severity).Select(finding => $"{finding.Message} {finding.Hint}"),
            Has.Some.Contains(words));
    }

    [Test]
    public void ADataCheckBehindNoCheckIsFound() => Assert.That(
        Parse(Test(reply: Section("data nocheck=\"yes\"", "x") + Section("datacheck", "y"))).Diagnostics
            .Select(found => found.Message),
        Has.Member("<datacheck> is never checked: <data> says nocheck"));

    [TestCase("verify", "status is 500", "move it into a section")]
    [TestCase("client", "each http_code = 200", "move it into <stats> in <verify>")]
    [TestCase("testcase", "Allocations: 5", "move it into <limits> in <verify>")]
    public void ACheckOutsideItsSectionIsFound(string group, string line, string hint)
    {
        var text = Test(verify: Section("errorcode", "0")).Replace($"</{group}>", $"{line}\n</{group}>");
        Assert.That(
            Parse(text).Diagnostics.Select(found => (found.Severity, found.Line, found.Hint.StartsWith(hint))),
            Is.EqualTo([(Severity.Warning, LineOf(text, line), true)]));
    }

    [Test]
    public void ProseOutsideVerifyIsARemark() =>
        Assert.That(Parse(Test("two words\n", Section("errorcode", "0"))).Diagnostics, Is.Empty);

    [TestCase("%hex[%00]hex%POST %b64[a]b64%HEAD %repeat[2 x a]%TEXT")]
    [TestCase("%2F%C3%A9")]
    [TestCase("--variable %HOME --expand-url {{%HOME}}")]
    [TestCase("-w %{http_code}")]
    public void TextThatOnlyLooksLikeAVariableIsLeftAlone(string command) =>
        Assert.That(Parse(Test(Section("command", command), Section("errorcode", "0"))).Diagnostics, Is.Empty);
}
