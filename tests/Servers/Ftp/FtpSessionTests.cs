using System.Net;
using System.Net.Sockets;
using RunTests.Format.Dialects;
using RunTests.Tests.Servers.PingPong;
using RunTests.Tests.Support;

namespace RunTests.Tests.Servers.Ftp;

internal sealed class FtpSessionTests
{
    private const string Data = "<data>\nhello\n</data>\n<data2>\nhi\n</data2>\n";

    [TestCase(Data, "SIZE file7", "213 6")]
    [TestCase(Data, "SIZE 2024/70002", "213 3")]
    [TestCase(Data, "SIZE 8", "550 No such file")]
    [TestCase(Data + "<size>\n0\n</size>", "SIZE 7", "213 0")]
    [TestCase(Data + "<size>\n-1\n</size>", "SIZE 7", "550 No such file")]
    [TestCase("<mdtm>\n213 20240101000000\n</mdtm>", "MDTM 7", "213 20240101000000")]
    [TestCase("<mdtm>\n-1\n</mdtm>", "MDTM 7", "550 No such file")]
    [TestCase("", "MDTM 7", "500 MDTM is not supported")]
    [TestCase("", "CWD a/b;CWD ..;CWD c;PWD", "257 \"/a/c\" is current directory")]
    [TestCase("", "CWD a;CWD /;CWD ..;PWD", "257 \"/\" is current directory")]
    [TestCase("", "CWD /fully_simulated/DOS;SIZE chmod1", "213 38")]
    [TestCase("", "PORT nowhere", "500 That is not an address and a port")]
    public async Task Commands_are_answered_from_the_test(string reply, string commands, string last) =>
        Assert.That((await Dialogue.RepliesAsync("ftp", reply, commands))[^1], Is.EqualTo(last));

    [TestCase("NODATACONN", "")]
    [TestCase("NODATACONN150", "150")]
    [TestCase("NODATACONN421", "150 421")]
    [TestCase("NODATACONN425", "150 425")]
    public async Task Without_a_data_connection_a_transfer_gets_the_codes_asked_for(string command, string codes)
    {
        var replies = await Dialogue.RepliesAsync("ftp", Data + Dialogue.Commands(command), "EPSV;RETR 7");
        Assert.That(string.Join(' ', replies.Skip(1).Select(line => line[..3])), Is.EqualTo(codes));
    }

    [Test]
    public async Task A_client_that_never_connects_is_still_heard() =>
        Assert.That((await Dialogue.RepliesAsync("ftp", Data, "EPSV;RETR 7;QUIT")).Select(line => line[..3]), Is.EqualTo(new[] { "229", "221" }));

    [TestCase("8.16", "|)\n")]
    [TestCase("8.17", "|)\r\n")]
    public async Task The_end_of_a_passive_reply_follows_the_dialect(string release, string end)
    {
        await using var rig = await MockRig.StartAsync("ftp", "", new Dialect(Version.Parse(release)));
        Assert.That(await rig.TalkAsync("FTPPORT", "EPSV\r\n"), Does.EndWith(end));
    }

    [TestCase("8.9.1", "LIST", "hello\r\n")]
    [TestCase("8.9.0", "LIST", "total 20\r\ndrwxr-xr-x   8 98       98           512 Oct 22 13:06 .\r\n")]
    [TestCase("8.9.0", "CWD test-7\r\nLIST", "hello\r\n")]
    [TestCase("8.21", "NLST", "file\r\n")]
    [TestCase("8.21", "CWD fully_simulated/UNIX\r\nLIST", "drwxrwxrwx    4 ftp-default ftp-default   20480 Apr 27  5:12 .\r\n")]
    [TestCase("8.21", "CWD fully_simulated/DOS\r\nLIST", "04-27-10  05:12AM       <DIR>          .\r\n")]
    [TestCase("8.23", "CWD fully_simulated/percent\r\nRETR some%2etxt", "percent in file name.\n")]
    [TestCase("8.21", "CWD fully_simulated/DOS\r\nRETR chmod2", "This file should have permissions 666\n")]
    public async Task What_is_sent_depends_on_folder_and_dialect(string release, string commands, string start)
    {
        await using var rig = await MockRig.StartAsync("ftp", Data, new Dialect(Version.Parse(release)));
        using var control = await LineClient.ConnectAsync(rig.Endpoint("FTPPORT"));
        using var data = await OpenPassiveAsync(control, commands);
        Assert.That(await data.ReadToEndAsync(), Does.StartWith(start));
    }

    [TestCase("", "REST 2\r\nRETR 7", "7 () (4 bytes).")]
    [TestCase("", "RETR 70002", "7 (2) (3 bytes).")]
    [TestCase("RETRSIZE 99", "RETR 7", "7 () (99 bytes).")]
    [TestCase("RETRNOSIZE", "RETR 7", "7 () of unknown size.")]
    public async Task A_download_announces_its_size(string script, string commands, string end)
    {
        await using var rig = await MockRig.StartAsync("ftp", Data + Dialogue.Commands(script));
        using var control = await LineClient.ConnectAsync(rig.Endpoint("FTPPORT"));
        using var data = await OpenPassiveAsync(control, commands);
        Assert.That(await control.SkipToAsync("150"), Does.EndWith(end));
    }

    [Test]
    public async Task The_data_connection_may_come_after_the_command()
    {
        await using var rig = await MockRig.StartAsync("ftp", Data);
        using var control = await LineClient.ConnectAsync(rig.Endpoint("FTPPORT"));
        await control.SendAsync("EPSV\r\nRETR 7\r\n");
        using var data = await ConnectAsync(await control.SkipToAsync("229"));
        Assert.That(await data.ReadToEndAsync(), Is.EqualTo("hello\n"));
    }

    [Test]
    public async Task An_active_download_connects_to_the_client()
    {
        await using var rig = await MockRig.StartAsync("ftp", Data);
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        using var control = await LineClient.ConnectAsync(rig.Endpoint("FTPPORT"));
        await control.SendAsync($"EPRT |1|127.0.0.1|{((IPEndPoint)listener.LocalEndpoint).Port}|\r\nRETR 7\r\n");
        await control.SkipToAsync("150");
        using var data = new LineClient(await listener.AcceptSocketAsync());
        Assert.That(await data.ReadToEndAsync(), Is.EqualTo("hello\n"));
    }

    [Test]
    public async Task An_upload_is_recorded_under_a_name_without_folders()
    {
        await using var rig = await MockRig.StartAsync("ftp", "");
        using (var control = await LineClient.ConnectAsync(rig.Endpoint("FTPPORT")))
        using (var data = await OpenPassiveAsync(control, "STOR a/../b"))
        {
            await data.SendAsync("\0\xff\r\n");
        }
        Assert.That(await rig.RecordedAsync("upload.a_.._b"), Is.EqualTo("\0\xff\r\n"));
    }

    private static async Task<LineClient> OpenPassiveAsync(LineClient control, string commands)
    {
        await control.SendAsync("EPSV\r\n");
        var data = await ConnectAsync(await control.SkipToAsync("229"));
        await control.SendAsync(commands + "\r\n");
        return data;
    }

    private static Task<LineClient> ConnectAsync(string passiveReply) =>
        LineClient.ConnectAsync(new IPEndPoint(IPAddress.Loopback, int.Parse(passiveReply.Split('|')[3])));
}
