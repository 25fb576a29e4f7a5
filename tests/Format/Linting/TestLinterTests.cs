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
    [TestCase("verify", "strip", "^Date", Severity.Lint, "never used")]
    [TestCase("client", "command", "%TESTNUMBR", Severity.Lint, "did you mean %TESTNUMBER?")]
    [TestCase("client", "command", "url\r", Severity.Lint, "carriage return")]
    [TestCase("reply", "data nocheck=\"yes\"", "x", Severity.Lint, "checks nothing")]
    public void AMistakeInASectionIsFound(string group, string tag, string content, Severity severity, string words)
    {
        var section = content is null ? Section(tag) : Section(tag, content);
        var found = Parse(Test().Replace($"</{group}>", $"{section}</{group}>")).Diagnostics;
        Assert.That(found.Where(finding => finding.Severity == severity).Select(finding => $"{finding.Message} {finding.Hint}"), Has.Some.Contains(words));
    }

    [Test]
    public void ADataCheckBehindNoCheckIsFound() => Assert.That(
        Parse(Test(reply: Section("data nocheck=\"yes\"", "x") + Section("datacheck", "y"))).Diagnostics.Select(found => found.Message),
        Has.Member("<datacheck> is never checked: <data> says nocheck"));

    [TestCase("%2F%C3%A9")]
    [TestCase("--variable %HOME --expand-url {{%HOME}}")]
    [TestCase("-w %{http_code}")]
    public void TextThatOnlyLooksLikeAVariableIsLeftAlone(string command) =>
        Assert.That(Parse(Test(Section("command", command), Section("errorcode", "0"))).Diagnostics, Is.Empty);
}
