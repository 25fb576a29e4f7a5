using CsCheck;
using RunTests.Format;
using RunTests.Format.Dialects;
using RunTests.Format.Parsing;
using RunTests.Servers.PingPong;
using RunTests.Tests.Support;

namespace RunTests.Tests.Servers.PingPong;

internal sealed class ServerScriptTests
{
    [TestCase(@"REPLY CWD 250-a\r\n250 b", "CWD", "250-a\r\n250 b\r\n")]
    [TestCase(@"REPLY CWD \x41\x{42}\103\0\@\\n", "CWD", "ABC\0@\\n\r\n")]
    [TestCase("REPLYLF AUTH + ", "AUTH", "+ \n")]
    [TestCase("REPLY  235 for the empty line", "", "235 for the empty line\r\n")]
    public void A_reply_gets_its_escapes_and_line_end(string line, string verb, string reply) =>
        Assert.That(Read(line).Replies.Take(new Command(verb)), Is.EqualTo(reply));

    [Test]
    public void Any_bytes_can_be_written_as_escapes() =>
        ParserLaws.Bytes(0, 30).ForAll(text =>
            Assert.That(Escapes.Expand(string.Concat(text.Select(c => $@"\x{(int)c:x2}"))), Is.EqualTo(text)));

    [Test]
    public void Count_limits_the_reply_for_a_verb_but_not_that_for_a_line()
    {
        var replies = Read("COUNT CWD 2\nREPLY CWD verb\nREPLY \"CWD x\" line").Replies;
        string[] folders = ["x", "a", "x", "b", "c", "x"];
        Assert.That(
            folders.Select(folder => replies.Take(new Command("CWD", folder))?.Trim()),
            Is.EqualTo(new[] { "line", "verb", "line", "verb", null, "line" }));
    }

    [Test]
    public void Quotes_keep_a_capability_whole() =>
        Assert.That(Read("CAPA A \"SIZE 32\" B").Capabilities, Is.EqualTo(new[] { "A", "SIZE 32", "B" }));

    [Test]
    public void Comments_and_other_servers_commands_are_passed_over()
    {
        var script = Read("# SLOWDOWN would be too slow\nauth_required\nSLOWDOWNDATA");
        Assert.That((script.SlowControl, script.SlowData), Is.EqualTo((false, true)));
    }

    [TestCase("DELAY CWD soon", "DELAY in <servercmd> needs a whole number")]
    [TestCase("COUNT CWD", "COUNT in <servercmd> needs a whole number")]
    [TestCase("RETRSIZE -1", "RETRSIZE in <servercmd> needs a whole number")]
    [TestCase("REPLY CWD", "REPLY in <servercmd> needs a command and a reply")]
    [TestCase("STOR", "STOR in <servercmd> needs a reply")]
    public void A_bad_argument_names_its_line(string line, string message) =>
        Assert.That(
            () => Read(line), Throws.TypeOf<TestFormatException>().With.Message.EqualTo($"test7:3: error: {message}"));

    [Test]
    public void Damaged_commands_are_read_or_refused() =>
        ParserLaws.Damaged("REPLY \"A b\" \\x41\\777\\\nDELAY CWD 99999999999999999\nCOUNT A 1\nCAPA \"a b\" c").ForAll(
            bytes => Assert.That(ErrorIn(Latin1.Text(bytes)), Is.Null.Or.Contains("in <servercmd> needs")),
            samples: 300);

    private static string ErrorIn(string commands)
    {
        try
        {
            Read(commands);
            return null;
        }
        catch (TestFormatException error)
        {
            return error.Message;
        }
    }

    private static ServerScript Read(string commands) => ServerScriptReader.Read(
        SectionReader.Read(
                7, "test7", Dialect.Latest,
                SourceLine.Split($"<reply>\n<servercmd>\n{commands}\n</servercmd>\n</reply>\n"))
            .Find("reply", "servercmd"));
}
