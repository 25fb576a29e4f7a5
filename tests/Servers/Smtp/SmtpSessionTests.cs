using RunTests.Tests.Servers.PingPong;
using RunTests.Tests.Support;

namespace RunTests.Tests.Servers.Smtp;

internal sealed class SmtpSessionTests
{
    [TestCase("CAPA \"SIZE 9\"\nAUTH PLAIN", "EHLO 7", "250-localhost greets 7;250-SIZE 9;250 AUTH PLAIN")]
    [TestCase("CAPA \"SIZE 9\"", "MAIL FROM:<> SIZE=9;MAIL FROM:<> SIZE=10", "250 OK;552 The message is too large")]
    [TestCase("", "MAIL TO:<a>", "501 Invalid address")]
    [TestCase("", "RCPT TO:<a@b.se>;RCPT TO:a@b.se;RCPT TO:<a@b>", "250 OK;501 Invalid address;501 Invalid address")]
    [TestCase("", "RCPT TO:<\u00c3\u00a5@b.se>", "501 Invalid address")]
    [TestCase("CAPA SMTPUTF8", "RCPT TO:<\u00c3\u00a5@b.se>", "250 OK")]
    [TestCase("", "VRFY ann;VRFY ann@b.se;VRFY a,b", "250 <ann@example.com>;250 <ann@b.se>;501 Invalid address")]
    [TestCase("", "HELO host;DATA", "250 localhost greets host;501 Greet with the test's number to send mail")]
    [TestCase("", "STARTTLS", "500 STARTTLS is not supported")]
    public async Task Commands_are_answered(string script, string commands, string replies) =>
        Assert.That(await Dialogue.RepliesAsync("smtp", Dialogue.Commands(script), commands), Is.EqualTo(replies.Split(';')));

    [Test]
    public async Task A_second_message_replaces_the_first_and_neither_is_among_the_commands()
    {
        await using var rig = await MockRig.StartAsync("smtp", "");
        await rig.TalkAsync("SMTPPORT", "EHLO 7\r\nDATA\r\none\r\n.\r\nDATA\r\ntwo\r\n.", "\r\nQUIT\r\n");
        Assert.That(await rig.RecordedAsync(), Is.EqualTo("EHLO 7\r\nDATA\r\nDATA\r\nQUIT\r\n"));
        Assert.That(await rig.RecordedAsync("upload.7"), Is.EqualTo("two\r\n.\r\n"));
    }
}
