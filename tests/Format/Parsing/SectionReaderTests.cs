using RunTests.Format;
using static RunTests.Tests.Support.TestText;

namespace RunTests.Tests.Format.Parsing;

internal sealed class SectionReaderTests
{
    private const string Check = "<errorcode>\n7\n</errorcode>\n";

    private static readonly string s_sound = Test(verify: Check);

    /// <summary>The file, the text on the line at fault, and part of the message or its hint.</summary>
    private static readonly TestCaseData[] s_lostChecks =
    [
        Case("misspelt check", Test(verify: Section("protocl", "x")), "<protocl>", "did you mean <protocol>?"),
        Case("check in capitals", Test(verify: Section("STDOUT", "x")), "<STDOUT>", "did you mean <stdout>?"),
        Case(
            "check numbered too high", Test(verify: Section("file5 name=\"x\"", "x")), "<file5",
            "unknown section <file5>"),
        Case("misspelt group", s_sound.Replace("verify>", "verfiy>"), "<verfiy>", "did you mean <verify>?"),
        Case("renamed group", s_sound.Replace("verify>", "checks>"), "<checks>", "did you mean <verify>?"),
        Case(
            "misspelt group in an unclosed one", s_sound.Replace("verify>", "verfy>").Replace("</client>\n", ""),
            "<verfy>", "did you mean <verify>?"),
        Case("unclosed check", Test(verify: "<stdout>\nx\n" + Check), "<stdout>", "<stdout> is never closed"),
        Case("check on one line", Test(verify: "<stdout>x</stdout>\n"), "<stdout>", "<stdout> is never closed"),
        Case(
            "content beside its tag", Test(verify: "<errorcode>7\n</errorcode>\n"), "<errorcode>",
            "part of the tag is ignored"),
        Case(
            "check beside its group", Test().Replace("<verify>", "<verify><errorcode>7</errorcode>"), "<verify>",
            "part of the tag is ignored"),
        Case(
            "check beside a closing tag", Test(verify: "<stdout>\nx\n</stdout> <errorcode>7</errorcode>\n"),
            "</stdout>", "part of the tag is ignored"),
        Case(
            "group beside a closing tag", s_sound.Replace("</client>\n", "</client>"), "</client>",
            "part of the tag is ignored"),
        Case(
            "check indented with no-break spaces",
            Test(verify: "\u00c2\u00a0<errorcode>\n7\n\u00c2\u00a0</errorcode>\n"), "<errorcode>", "not a valid tag"),
        Case("check after other text", Test(verify: "- <errorcode>7</errorcode>\n"), "<errorcode>", "not a valid tag"),
        Case(
            "check inside another section", Test(verify: "<valgrind>\ndisable\n" + Check + "</valgrind>\n"),
            "</errorcode>", "it is inside <valgrind>"),
        Case("space inside a tag", Test(verify: "< errorcode>\n7\n"), "< errorcode>", "not a valid tag"),
        Case(
            "file cut before its checks", s_sound[..s_sound.IndexOf("<verify>")], "<testcase>",
            "may have been cut short"),
        Case(
            "file cut between its checks", s_sound[..s_sound.IndexOf("</verify>")], "<verify>",
            "may have been cut short"),
        Case("unclosed comment", Test(verify: "<!-- later\n" + Check), "<!--", "the comment is never closed"),
        Case("no test at all", "hello\n", "hello", "it has no <client>"),
    ];

    private static readonly TestCaseData[] s_slips =
    [
        Case("check in the wrong group", Test(Section("stdout", "x"), Check), "<stdout>", "move it into <verify>"),
        Case(
            "check outside the groups", s_sound.Replace("</testcase>", Section("stdout", "x") + "</testcase>"),
            "<stdout>", "is ignored outside the groups"),
        Case("repeated section", Test(Section("name ", "again"), Check), "<name >", "<name> is repeated"),
        Case(
            "second group",
            s_sound.Replace("</testcase>", Section("verify", "<stdout>", "x", "</stdout>") + "</testcase>"), "<stdout>",
            "in a second <verify>"),
        Case(
            "unknown section elsewhere", Test(verify: Check, reply: Section("datachek", "x")), "<datachek>",
            "did you mean <datacheck>?"),
        Case(
            "remark beside a check's tag", Test(verify: "<errorcode> # refused\n7\n</errorcode>\n"), "<errorcode>",
            "part of the tag is ignored"),
        Case("missing last tag", s_sound.Replace("</testcase>\n", ""), "<testcase>", "<testcase> is never closed"),
    ];

    [TestCaseSource(nameof(s_lostChecks))]
    public void ACheckThatWouldBeLostIsAnError(string text, string at, string words) =>
        AssertFinds(Severity.Error, text, at, words);

    [TestCaseSource(nameof(s_slips))]
    public void ASlipIsAWarning(string text, string at, string words) => AssertFinds(Severity.Warning, text, at, words);

    [TestCase("")]
    [TestCase("# <stdout> is not checked\n")]
    [TestCase("<!-- one line -->\n")]
    [TestCase("<!--\nsome lines\n-->\n")]
    public void ASoundFileHasNoFindings(string remark) =>
        Assert.That(Parse(Test(verify: remark + Check)).Diagnostics, Is.Empty);

    [Test]
    public void TagsInsideASectionAreContent()
    {
        string[] lines = ["<html>", "<stdout>", "</stdout>", "<client>", "</data2>", "", "# kept"];
        Assert.That(
            Parse(Test(verify: Section("stdout", lines))).Find("verify", "stdout").Text,
            Is.EqualTo(string.Join('\n', lines) + "\n"));
    }

    [Test]
    public void ServersIsAnotherSpellingOfServer() =>
        Assert.That(
            Parse(Test(Section("servers", " http ", "", "ftp"))).Entries("client", "server"),
            Is.EqualTo(["http", "ftp"]));

    [Test]
    public void TheLinesOfARepeatedSectionAreJoined() =>
        Assert.That(
            Parse(Test(Section("features", "a") + Section("features", "b"))).Entries("client", "features"),
            Is.EqualTo(["a", "b"]));

    [TestCase("data base64=\"yes\"", "AP8K", "\0\u00ff\n")]
    [TestCase("data hex=\"yes\"", "00 ff0A", "\0\u00ff\n")]
    [TestCase("data nonewline=\"yes\"", "text", "text")]
    public void AReplyIsDecodedAsItsTagSays(string tag, string line, string bytes) =>
        Assert.That(Parse(Test(reply: Section(tag, line))).Reply("data"), Is.EqualTo(bytes));

    [Test]
    public void ALineThatCannotBeDecodedIsNamed()
    {
        var text = Test(reply: Section("data hex=\"yes\"", "00", "zz"));
        Assert.That(
            Assert.Throws<TestFormatException>(() => Parse(text).Reply("data")).Diagnostic.Line,
            Is.EqualTo(LineOf(text, "zz")));
    }

    [Test]
    public void AFindingShowsItsPlaceItsLineAndAHint() => Assert.That(
        Parse(Test(verify: "  <protocl>\n</protocl>\n")).Diagnostics[0].Render(),
        Is.EqualTo(
            [
                "test7:15: error: unknown section <protocl> in <verify>",
                " 15 | <protocl>",
                "    | ^^^^^^^^^",
                " hint: did you mean <protocol>?",
            ]));

    private static TestCaseData Case(string name, string text, string at, string words) =>
        new TestCaseData(text, at, words).SetArgDisplayNames(name);

    private static void AssertFinds(Severity severity, string text, string at, string words)
    {
        var worst = Parse(text).Diagnostics.MaxBy(found => found.Severity);
        Assert.That(
            (worst?.Severity, worst?.Line), Is.EqualTo(((Severity?)severity, (int?)LineOf(text, at))),
            worst?.ToString());
        Assert.That($"{worst.Message} {worst.Hint}", Does.Contain(words));
    }
}
