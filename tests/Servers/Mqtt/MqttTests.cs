using CsCheck;
using RunTests.Format;
using RunTests.Servers.Mqtt;
using RunTests.Tests.Support;

namespace RunTests.Tests.Servers.Mqtt;

internal sealed class MqttTests
{
    private const string Connect = "\u0010\u000e\0\u0004MQTT\u0004\u0002\0<\0\u0002me";
    private const string Subscribe = "\u0082\u0006\0\u0001\0\u0001t\0";

    [Test]
    public void Packets_parse_however_they_are_split() =>
        Gen.Select(Gen.Byte, ParserLaws.Bytes(0, 400)).ForAll(sample =>
        {
            var (first, body) = sample;
            var packet = ParserLaws.ParseSplitEverywhere(MqttPacket.Parse, (char)first + Latin1.Text(MqttPacket.EncodeLength(body.Length)) + body);
            Assert.That((packet.FirstByte, Latin1.Text(packet.Body)), Is.EqualTo(sample));
        });

    [TestCase(Connect, TestName = "A_damaged_connect_never_throws")]
    [TestCase(Subscribe, TestName = "A_damaged_subscribe_never_throws")]
    public void Damaged_packets_never_throw(string valid) =>
        ParserLaws.SurvivesDamage(MqttPacket.Parse, valid, packet => _ = (packet.IsValidConnect(), packet.Subscription()));

    [Test]
    public void A_length_of_five_bytes_is_malformed() => Assert.That(MqttPacket.Parse([0x30, 0xff, 0xff, 0xff, 0x80]).Problem, Is.Not.Null);

    [Test]
    public async Task A_connect_without_the_user_that_it_announces_is_recorded_but_not_answered()
    {
        await using var rig = await MockRig.StartAsync("mqtt", "");
        Assert.That(await rig.TalkAsync("MQTTPORT", Connect.Replace("\u0004\u0002", "\u0004\u0082", StringComparison.Ordinal)), Is.Empty);
        Assert.That(await rig.RecordedAsync(), Is.EqualTo("client CONNECT e 00044d5154540482003c00026d65\n"));
    }

    [TestCase("remlen-CONNACK 3", "server CONNACK 3 20030000")]
    [TestCase("PINGRESP-as-CONNACK TRUE", "server PINGRESP-as-CONNACK 2 d0020000")]
    [TestCase("excessive-remaining TRUE", "server PUBLISH 3 30ffffff80000174")]
    [TestCase("DISCONNECT-malformed TRUE", "server DISCONNECT-malformed 2 e0020000")]
    public async Task A_command_bends_one_packet(string command, string line)
    {
        await using var rig = await MockRig.StartAsync("mqtt", $"<servercmd>\n{command}\n</servercmd>");
        var answer = await rig.TalkAsync("MQTTPORT", Connect, Subscribe);
        Assert.That(Convert.ToHexStringLower(Latin1.Bytes(answer)), Does.Contain(line.Split(' ')[^1]));
        Assert.That(await rig.RecordedAsync(), Does.Contain($"\n{line}\n"));
    }
}
