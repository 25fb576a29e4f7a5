using CsCheck;
using RunTests.Servers.PingPong;
using RunTests.Tests.Support;

namespace RunTests.Tests.Servers.PingPong;

internal sealed class CommandParserTests
{
    [Test]
    public void A_line_is_incomplete_wherever_it_is_cut() =>
        ParserLaws.Bytes(0, 60).Where(text => !text.Contains("\r\n")).ForAll(text =>
            Assert.That(
                ParserLaws.ParseSplitEverywhere(CommandParser.FindLine, text + "\r\n"), Is.EqualTo(text + "\r\n")));

    [TestCase("RETR some file\r\n")]
    [TestCase("A001 FETCH 1 BODY[]\r\n")]
    [TestCase("YW5uAG9hcnM=\r\n")]
    public void Damaged_lines_never_throw(string valid) =>
        ParserLaws.SurvivesDamage(CommandParser.FindLine, valid, line =>
            _ = (CommandParser.Plain(line[..^2]), CommandParser.Tagged(line[..^2]), CommandParser.Sasl(line[..^2])));

    [Test]
    public void A_line_over_the_limit_is_malformed()
    {
        Assert.That(CommandParser.FindLine(new byte[CommandParser.LongestLine - 1]).IsIncomplete);
        Assert.That(CommandParser.FindLine(new byte[CommandParser.LongestLine]).Problem, Does.Contain("1 MiB"));
    }

    [Test]
    public void Any_argument_without_a_line_feed_is_kept() =>
        ParserLaws.Bytes(0, 40).Where(text => !text.Contains('\n')).ForAll(argument =>
        {
            Assert.That(CommandParser.Plain($"CWD {argument}"), Is.EqualTo(new Command("CWD", argument)));
            Assert.That(
                CommandParser.Tagged($"a1 SELECT {argument}"), Is.EqualTo(new Command("SELECT", argument, "a1")));
        });

    [TestCase("")]
    [TestCase("GO")]
    [TestCase("FETCH 1")]
    [TestCase("CWD a\nb")]
    public void A_plain_command_is_one_line_with_a_short_verb(string line) =>
        Assert.That(CommandParser.Plain(line), Is.Null);

    [TestCase("", true)]
    [TestCase("*", true)]
    [TestCase("AQ==", true)]
    [TestCase("AQ===", false)]
    [TestCase("two words", false)]
    public void A_sasl_line_is_base64_or_a_star(string line, bool accepted) =>
        Assert.That(CommandParser.Sasl(line) is not null, Is.EqualTo(accepted));
}
