using CsCheck;
using RunTests.Format;
using RunTests.Servers.Hosting;
using RunTests.Servers.Tftp;
using RunTests.Tests.Support;

namespace RunTests.Tests.Servers.Tftp;

internal sealed class TftpTests
{
    private const string Read = "\0\u0001/7\0octet\0";
    private const string ReadRecord = "opcode = 1\nmode = octet\nfilename = /7\n";

    [Test]
    public void A_cut_request_parses_only_where_an_option_ends() =>
        Gen.String[Gen.Char.AlphaNumeric, 1, 12].Array[4].ForAll(fields =>
        {
            var head = $"\0\u0002{fields[0]}\0{fields[1]}\0";
            var packet = Latin1.Bytes($"{head}{fields[2]}\0{fields[3]}\0");
            var whole = Enumerable.Range(0, packet.Length + 1)
                .Where(length => TftpRequest.Parse(packet.AsSpan(0, length)) is not null);
            Assert.That(whole, Is.EqualTo(new[] { head.Length, packet.Length }));
            Assert.That(
                TftpRequest.Parse(packet).Describe(),
                Is.EqualTo($"opcode = 2\nmode = {fields[1]}\n{fields[2]} = {fields[3]}\nfilename = {fields[0]}\n"));
        });

    [Test]
    public void Damaged_requests_never_throw() =>
        ParserLaws.Damaged(Read + "tsize\00\0")
            .ForAll(packet => Assert.That(() => TftpRequest.Parse(packet)?.Describe(), Throws.Nothing), samples: 500);

    [Test]
    public void Text_survives_netascii() =>
        Gen.String[Gen.Char["\r\n\0x"], 0, 12]
            .ForAll(text => Assert.That(NetAscii.Decode(NetAscii.Encode(text)), Is.EqualTo(text)), samples: 500);

    [Test]
    public async Task An_upload_ignores_a_repeated_block_and_joins_a_split_line_end()
    {
        await using var rig = await MockRig.StartAsync("tftp", "");
        using var client = new DatagramClient(rig.Endpoint("TFTPPORT"));
        var line = new string('x', 511);
        Assert.That(await client.AskAsync("\0\u0002/7\0NETASCII\0"), Is.EqualTo("\0\u0004\0\0"));
        Assert.That(await client.AskAsync($"\0\u0003\0\u0001{line}\r"), Is.EqualTo("\0\u0004\0\u0001"));
        client.Send($"\0\u0003\0\u0001{line}\r");
        Assert.That(await client.AskAsync("\0\u0003\0\u0002\nend"), Is.EqualTo("\0\u0004\0\u0002"));
        Assert.That(await rig.RecordedAsync(Transcript.Upload(7)), Is.EqualTo($"{line}\nend"));
    }

    [Test]
    public async Task A_request_from_a_client_that_leaves_at_once_is_recorded()
    {
        await using var rig = await MockRig.StartAsync("tftp", "");
        using (var client = new DatagramClient(rig.Endpoint("TFTPPORT")))
        {
            client.Send(Read);
        }
        Assert.That(await rig.RecordedAsync(), Is.EqualTo(ReadRecord));
    }

    [Test]
    public async Task A_delayed_request_is_recorded_once_and_does_not_outlive_the_client()
    {
        await using var rig = await MockRig.StartAsync("tftp", "<servercmd>\nwritedelay: 2000\n</servercmd>");
        using var client = new DatagramClient(rig.Endpoint("TFTPPORT"));
        client.Send(Read);
        client.Send(Read);
        Assert.That(await rig.RecordedAsync(), Is.EqualTo(ReadRecord));
    }

    [TestCase("\0\u0001/7\0mail\0")]
    [TestCase("\0\u0001/7")]
    public async Task A_bad_request_is_an_illegal_operation(string request)
    {
        await using var rig = await MockRig.StartAsync("tftp", "");
        using var client = new DatagramClient(rig.Endpoint("TFTPPORT"));
        Assert.That(await client.AskAsync(request), Is.EqualTo("\0\u0005\0\u0004Illegal TFTP operation\0"));
    }
}
