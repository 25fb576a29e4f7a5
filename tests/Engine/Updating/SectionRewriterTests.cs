using CsCheck;
using RunTests.Engine.Updating;
using RunTests.Format;
using RunTests.Format.Dialects;
using RunTests.Format.Loading;
using RunTests.Tests.Support;

namespace RunTests.Tests.Engine.Updating;

internal sealed class SectionRewriterTests
{
    private const string Head = "<testcase>\n<client>\n</client>\n<verify>\n";
    private const string Tail = "</verify>\n</testcase>\n";

    private static readonly Dictionary<string, string> s_ofServers = new() { ["HTTPPORT"] = "40123" };

    private static readonly Dictionary<string, string> s_variables =
        new(s_ofServers) { ["TESTNUMBER"] = "1", ["HOSTIP"] = "127.0.0.1", ["VERSION"] = "8.0.0", ["LOGDIR"] = "log" };

    [
        TestCase(
            "", "a%SP\nb\n%hex[%63]hex%\n", "a \nB\nc\n", "a%SP\nB\n%hex[%63]hex%\n",
            TestName = "LinesThatHoldKeepTheirSpelling"),
    ]
    [TestCase("", "b\n", "a\nb\nc\n", "a\nb\nc\n", TestName = "LinesAreAddedAtBothEnds")]
    [
        TestCase(
            "", "GET /%TESTNUMBER HTTP/1.1\n", "PUT /1 HTTP/1.0 x1\n", "PUT /%TESTNUMBER HTTP/1.0 x1\n",
            TestName = "AVariableStaysWhereItStood"),
    ]
    [TestCase("", "/%TESTNUMBER0002\n", "/10003\n", "/%TESTNUMBER0003\n", TestName = "AVariableStaysBeforeDigits")]
    [
        TestCase(
            "", "a\n", "127.0.0.1:40123 140123 curl/8.0.0 log/1 log HTTP/1\n",
            "%HOSTIP:%HTTPPORT 140123 curl/%VERSION %LOGDIR/%TESTNUMBER log HTTP/1\n",
            TestName = "ValuesOfThisRunBecomeVariables"),
    ]
    [
        TestCase(
            " crlf=\"headers\"", "A: 1\n\nbody\n", "A: 2\r\n\r\nbody\r\n", "A: 2\n\nbody%CR\n",
            TestName = "OnlyReturnsThatAreNotImpliedAreWritten"),
    ]
    [TestCase(" nonewline=\"yes\"", "a\n", "a\n", "a\n\n", TestName = "AChompedSectionGainsALine")]
    [
        TestCase(
            "", "a\n", "\0\u00ff %SP %2F\n", "%hex[%00]hex%%hex[%ff]hex% %hex[%25%53%50]hex% %2F\n",
            TestName = "SpecialBytesAreSpeltOut"),
    ]
    public void Rewrites(string attributes, string before, string seen, string after) => Assert.That(
        Rewrite($"{Head}<stdout{attributes}>\n{before}</stdout>\n{Tail}", seen),
        Is.EqualTo($"{Head}<stdout{attributes}>\n{after}</stdout>\n{Tail}"));

    [Test]
    public void AMissingLastNewlineBecomesAnAttribute() =>
        Assert.That(
            Rewrite($"{Head}<stdout>\na\n</stdout>\n{Tail}", "a"),
            Is.EqualTo($"{Head}<stdout nonewline=\"yes\">\na\n</stdout>\n{Tail}"));

    [Test]
    public void StrippedLinesAndCommentsStay()
    {
        const string strip = "<strip>\n^Agent\n</strip>\n";
        Assert.That(
            Rewrite($"{Head}<protocol>\nAgent: x\na\n</protocol>\n{strip}{Tail}", "b\n"),
            Does.Contain("<protocol>\nAgent: x\nb\n</protocol>"));
        Assert.That(
            Rewrite($"{Head}<errorcode>\n# why\n7\n</errorcode>\n{Tail}", "22\n"),
            Does.Contain("<errorcode>\n# why\n22\n</errorcode>"));
    }

    [Test]
    public void AByteOrderMarkAndCrlfLineEndsStay()
    {
        static string Checkout(string body) =>
            $"\u00ef\u00bb\u00bf{Head}<stdout>\n{body}</stdout>\n{Tail}".Replace("\n", "\r\n").TrimEnd();
        Assert.That(Rewrite(Checkout("a\nb\n"), "a\nc\r\n"), Is.EqualTo(Checkout("a\nc%CR\n")));
    }

    [TestCase("<stdout>\n%if ipv6\na\n%endif\n</stdout>\n", "b\n", "holds %if")]
    [TestCase("<stdout>\n%repeat[3 x a]%\n</stdout>\n", "b\n", "line 6 would have to change")]
    [TestCase("<stdout>\n%repeat[2 x a%0a]%\n</stdout>\n", "a\nb\na\n\n", "line 6 would have to change")]
    [TestCase("<stdout base64=\"yes\">\nYQ==\n</stdout>\n", "b\n", "base64")]
    [TestCase("<stdout>\na\n</stdout>\n<stdout>\nb\n</stdout>\n", "b\n", "more than one piece")]
    [TestCase("<stdout>\na\n</stdout>\n", "", "nothing at all")]
    [TestCase("<stdout>\na\n</stdout>\n", "</stdout>\n", "would end the section")]
    [TestCase("<errorcode>\n7\n</errorcode>\n", "139\n", "crashed")]
    [TestCase("<errorcode>\n7,28\n</errorcode>\n", "1\n", "several codes")]
    public void Refuses(string section, string seen, string reason) =>
        Assert.That(
            () => Rewrite(Head + section + Tail, seen),
            Throws.TypeOf<UpdateRefusedException>().With.Message.Contains(reason));

    [Test]
    public void TheRewrittenSectionReadsAsWhatWasSeen()
    {
        var text =
                Gen.OneOfConst(
                    "a", "\n", "\r", "%", "CR", "SP", "HOSTIP", "1", "40123", "/", "\0", "\u00e9", " ", "hex[",
                    "if ").Array[1, 12]
            .Select(parts => string.Concat(parts));
        text.Sample(
            seen =>
            {
                var section = Parse(Rewrite($"{Head}<stdout>\na\n/%TESTNUMBER\n</stdout>\n{Tail}", seen)).Sections[0];
                return (section.Has("nonewline") ? LineEnds.Chomp(section.Text) : section.Text) == seen;
            },
            seed: "0N0XIzNsQ0O2", iter: 300, threads: 1);
    }

    private static TestCase Parse(string file) =>
        new TestParser(
                TestFile.Decode(1, "test1", Latin1.Bytes(file)), Dialect.Latest, TestText.Tables.Sections,
                Parameters.None, _ => true)
            .Parse(s_variables, _ => [], TimeProvider.System, out _);

    private static string Rewrite(string file, string seen)
    {
        var test = Parse(file);
        var rewriter = new SectionRewriter(
            new EditableFile(1, "test1", Latin1.Lines(file)), new Expectation(test, test.Sections[0]),
            new VariableRestorer(s_variables, s_ofServers));
        return Latin1.Text(rewriter.Rewrite(seen).Bytes);
    }
}
