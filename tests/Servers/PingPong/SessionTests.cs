using RunTests.Format;
using RunTests.Format.Dialects;
using RunTests.Servers.PingPong;
using RunTests.Tests.Support;

namespace RunTests.Tests.Servers.PingPong;

internal sealed class SessionTests
{
    private static readonly string[][] s_conversations =
    [
        ["ftp", "USER a\r\nCWD x/../y\r\nEPSV\r\nSIZE 7\r\nREST 1\r\nRETR 7\r\nPASV\r\nSTOR 7\r\nLIST\r\nQUIT\r\n"],
        ["imap", "a SELECT 7\r\nb UID FETCH 1 BODY[]\r\nc APPEND 7 {3}\r\nabc\r\nd STORE 1 +Flags x\r\n*\r\n"],
        ["pop3", "CAPA\r\nAPOP a b\r\nRETR 70001\r\nTOP 7 0\r\nAQ==\r\nQUIT\r\n"],
        ["smtp", "EHLO 7\r\nMAIL FROM:<a> SIZE=1\r\nRCPT TO:<a@b.se>\r\nDATA\r\nhi\r\n.\r\nVRFY a\r\n"],
    ];

    [TestCaseSource(nameof(s_conversations))]
    public async Task A_client_may_leave_at_any_byte_or_send_garbage(string server, string conversation)
    {
        var inputs = Enumerable.Range(0, conversation.Length).Select(length => conversation[..length]).ToList();
        ParserLaws.Damaged(conversation).ForAll(bytes => inputs.Add(Latin1.Text(bytes)), samples: 60);
        await using var rig = await MockRig.StartAsync(server, "<data>\nx\n</data>");
        foreach (var input in inputs)
        {
            using var client = await LineClient.ConnectAsync(rig.Endpoint(Dialogue.Port(server)));
            await client.SendAsync(input);
        }
        Assert.That(await rig.RecordedAsync(), Is.Not.Empty);
        Assert.That(rig.Exchange.Aborted.IsCancellationRequested, Is.False, "a session had to be cut");
    }

    [Test]
    public async Task Connections_are_recorded_in_order_of_arrival()
    {
        await using var rig = await MockRig.StartAsync("pop3", "");
        using (var first = await LineClient.ConnectAsync(rig.Endpoint("POP3PORT")))
        using (var second = await LineClient.ConnectAsync(rig.Endpoint("POP3PORT")))
        {
            await second.SendAsync("USER second\r\n");
            await first.SkipToAsync("+OK");
            await first.SendAsync("USER first\r\n");
        }
        Assert.That(await rig.RecordedAsync(), Is.EqualTo("USER first\r\nUSER second\r\n"));
    }

    [TestCase("DELAY CWD 3600")]
    [TestCase("SLOWDOWN")]
    public async Task A_slow_server_hurries_once_the_client_has_gone_and_records_the_rest(string command)
    {
        await using var rig = await MockRig.StartAsync("ftp", Dialogue.Commands($"{command}\nREPLY CWD 250 {new string('z', 100_000)}"));
        using (var client = await LineClient.ConnectAsync(rig.Endpoint("FTPPORT")))
        {
            await client.SendAsync("CWD a\r\nQUIT\r\nunfinished");
        }
        Assert.That(await rig.RecordedAsync(), Is.EqualTo("CWD a\r\nQUIT\r\nunfinished"));
        Assert.That(rig.Exchange.Aborted.IsCancellationRequested, Is.False);
    }

    [Test]
    public async Task A_line_that_is_no_command_ends_the_session()
    {
        await using var rig = await MockRig.StartAsync("ftp", "");
        Assert.That(await rig.TalkAsync("FTPPORT", "NONSENSE\r\nQUIT\r\n"), Does.EndWith("500 That is not a command\r\n"));
        Assert.That(await rig.RecordedAsync(), Is.EqualTo("NONSENSE\r\n"));
    }

    [Test]
    public async Task A_command_over_the_limit_fails_the_test()
    {
        await using var rig = await MockRig.StartAsync("ftp", "");
        await rig.TalkAsync("FTPPORT", new string('a', CommandParser.LongestLine));
        Assert.That(rig.Exchange.Fault, Is.EqualTo("ftp server: a command is over the limit of 1 MiB"));
    }

    [TestCase("8.17", "220-        _   _ ____  _     \r\n")]
    [TestCase("8.18", "220-        _   _ ____  _\r\n")]
    public async Task The_banner_follows_the_dialect(string release, string firstLine)
    {
        await using var rig = await MockRig.StartAsync("smtp", "", new Dialect(Version.Parse(release)));
        Assert.That(await rig.TalkAsync("SMTPPORT"), Does.StartWith(firstLine));
    }
}
