using CsCheck;
using RunTests.Format;
using RunTests.Servers.Hosting;
using RunTests.Servers.Socks;
using RunTests.Tests.Support;

namespace RunTests.Tests.Servers.Socks;

internal sealed class SocksTests
{
    private const string Greeting = "\u0005\u0001\0";
    private const string Destination = "\u0003\u0003far\0\u0001";

    [Test]
    public void Socks4_requests_parse_however_they_are_split() =>
        Gen.Select(Gen.UShort, Gen.String[Gen.Char.AlphaNumeric, 0, 20], Gen.Bool).ForAll(sample =>
        {
            var (port, name, byName) = sample;
            var wire =
                $"\u0004\u0001{(char)(port >> 8)}{(char)(byte)port}{(byName ? $"\0\0\0\u0001{name}\0" : "\u007f\0\0\u0001")}{name}\0";
            Assert.That(ParserLaws.ParseSplitEverywhere(Socks4Request.Parse, wire).Port, Is.EqualTo(port));
        });

    [Test]
    public void Socks5_messages_parse_however_they_are_split() =>
        Gen.Select(ParserLaws.Bytes(0, 255), ParserLaws.Bytes(0, 255)).ForAll(sample =>
        {
            var (first, second) = sample;
            var counted = (char)first.Length + first;
            Assert.That(
                ParserLaws.ParseSplitEverywhere(Socks5Greeting.Parse, $"\u0005{counted}").MethodCount,
                Is.EqualTo(first.Length));
            Assert.That(
                ParserLaws.ParseSplitEverywhere(Socks5Login.Parse, $"\u0001{counted}{(char)second.Length}{second}"),
                Is.EqualTo(new Socks5Login(first, second)));
            Assert.That(
                ParserLaws.ParseSplitEverywhere(Socks5Request.Parse, $"\u0005\u0001\0\u0003{counted}\0P").Description,
                Is.EqualTo($"atyp 3 => {first}"));
        });

    [Test]
    public void Damaged_messages_never_throw()
    {
        ParserLaws.SurvivesDamage(Socks4Request.Parse, "\u0004\u0001\0P\0\0\0\u0001me\0far\0");
        ParserLaws.SurvivesDamage(Socks5Greeting.Parse, Greeting);
        ParserLaws.SurvivesDamage(Socks5Login.Parse, "\u0001\u0002me\u0002pw");
        ParserLaws.SurvivesDamage(Socks5Request.Parse, Greeting + Destination);
    }

    [Test]
    public void An_endless_name_is_malformed() =>
        Assert.That(
            Socks4Request.Parse(Latin1.Bytes("\u0004\u0001" + new string('x', 2000))).Problem,
            Does.Contain("over 1024 bytes"));

    [Test]
    public void An_IPv6_address_is_described_in_hex() =>
        Assert.That(
            Socks5Request.Parse([5, 1, 0, 4, .. new byte[15], 0xab, 0, 80]).Message.Description,
            Is.EqualTo("atyp 4 => 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 ab"));

    [Test]
    public async Task A_refused_request_is_still_recorded()
    {
        await using var rig = await MockRig.StartAsync("socks5", "<servercmd>\nresponse 2\n</servercmd>");
        Assert.That(
            await rig.TalkAsync("SOCKSPORT", Greeting, Greeting + Destination),
            Is.EqualTo("\u0005\0\u0005\u0002\0" + Destination));
        Assert.That(await rig.RecordedAsync(Transcript.Socks), Is.EqualTo("atyp 3 => far\n"));
    }

    [TestCase("nmethods_min 2")]
    [TestCase("nmethods_max 0")]
    [TestCase("version 6")]
    public async Task A_greeting_outside_the_limits_gets_no_answer(string command)
    {
        await using var rig = await MockRig.StartAsync("socks5", $"<servercmd>\n{command}\n</servercmd>");
        Assert.That(await rig.TalkAsync("SOCKSPORT", Greeting), Is.Empty);
    }

    [TestCase("backend far.test", "give a loopback address")]
    [TestCase("backendport many", "give a number from 0 to 65535")]
    public async Task An_unusable_command_is_a_fault_that_names_its_line(string command, string hint)
    {
        await using var rig = await MockRig.StartAsync("socks5", $"<servercmd>\n{command}\n</servercmd>");
        await rig.TalkAsync("SOCKSPORT", Greeting, Greeting + Destination);
        await rig.Servers.DrainAsync(rig.Exchange, TimeSpan.FromMinutes(1));
        Assert.That(rig.Exchange.Fault, Does.Contain("test7:4").And.Contain(hint));
    }
}
