using RunTests.Format.Dialects;
using RunTests.Tests.Servers.PingPong;

namespace RunTests.Tests.Servers.Pop3;

internal sealed class Pop3SessionTests
{
    private const string Data = "<data>\n9 9\r\n</data>\n";

    [TestCase("", "CAPA", "-ERR Not supported")]
    [TestCase("CAPA APOP", "CAPA", "-ERR Not supported")]
    [TestCase("CAPA APOP USER\nAUTH PLAIN LOGIN", "CAPA", "+OK Lines follow;USER;SASL PLAIN LOGIN;.")]
    [TestCase("AUTH PLAIN LOGIN", "AUTH", "+OK Lines follow;PLAIN;LOGIN;.")]
    [TestCase("CAPA APOP", "APOP ann 00", "-ERR Wrong digest")]
    [TestCase("", "UIDL", "-ERR Not supported")]
    [TestCase("CAPA UIDL", "UIDL", "+OK Lines follow;1 1;2 2;3 4;.")]
    [TestCase("CAPA TOP", "TOP 7", "-ERR Wrong arguments")]
    [TestCase("", "DELE;DELE 1", "-ERR Wrong arguments;+OK")]
    public async Task Commands_are_answered(string script, string commands, string replies) =>
        Assert.That(await Dialogue.RepliesAsync("pop3", Data + Dialogue.Commands(script), commands), Is.EqualTo(replies.Split(';')));

    [TestCase("8.9.0", "1 100")]
    [TestCase("8.9.1", "9 9")]
    public async Task The_listing_follows_the_release_of_the_source_tree(string release, string firstLine)
    {
        var dialect = DialectGuess.FromVersionHeader($"#define LIBCURL_VERSION \"{release}-DEV\"");
        Assert.That((await Dialogue.RepliesAsync("pop3", Data, "LIST", dialect))[1], Is.EqualTo(firstLine));
    }
}
