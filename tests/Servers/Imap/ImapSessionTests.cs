using RunTests.Tests.Servers.PingPong;
using RunTests.Tests.Support;

namespace RunTests.Tests.Servers.Imap;

internal sealed class ImapSessionTests
{
    private const string Data = "<data>\nplain\r\n</data>\n<data2>\nsecond\r\n</data2>\n";

    [TestCase("", "a CAPABILITY", "a BAD Command")]
    [TestCase("CAPA IDLE\nAUTH PLAIN", "a capability", "* CAPABILITY IMAP4 IDLE AUTH=PLAIN;a OK CAPABILITY completed")]
    [TestCase("", "a FETCH 1 BODY[]", "a BAD No mailbox is selected")]
    [TestCase("POSTFETCH tail", "a SELECT \"70002\";b FETCH 1 BODY[]", "* 1 FETCH (BODY[] {8};second;tail);b OK FETCH completed")]
    [TestCase("", "a LIST 70009 *", "plain;a OK LIST completed")]
    [TestCase("", "a SELECT 7;b UID SEARCH ALL", "plain;b OK SEARCH completed")]
    [TestCase("", @"a SELECT 7;b STORE 4 +Flags \Deleted;c EXPUNGE;d CLOSE", "* 4 EXPUNGE;c OK EXPUNGE completed;d BAD Wrong arguments")]
    [TestCase("", "a RENAME only", "a BAD Wrong arguments")]
    [TestCase("", "a APPEND 7", "a BAD Wrong arguments")]
    [TestCase("REPLY AUTHENTICATE +", "a AUTHENTICATE PLAIN;*", "+;a BAD * is not supported")]
    public async Task Commands_are_answered(string script, string commands, string end) =>
        Assert.That(string.Join(';', await Dialogue.RepliesAsync("imap", Data + Dialogue.Commands(script), commands)), Does.EndWith(end));

    [Test]
    public async Task A_literal_goes_to_the_upload_and_not_to_the_commands()
    {
        await using var rig = await MockRig.StartAsync("imap", "");
        await rig.TalkAsync("IMAPPORT", "a APPEND 7 {6}\r\nx\r", "\ny\r\n\r", "\nb LOGOUT\r\n");
        Assert.That(await rig.RecordedAsync(), Is.EqualTo("a APPEND 7 {6}\r\nb LOGOUT\r\n"));
        Assert.That(await rig.RecordedAsync("upload.7"), Is.EqualTo("x\r\ny\r\n"));
    }
}
