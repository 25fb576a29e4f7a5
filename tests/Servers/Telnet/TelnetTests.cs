using CsCheck;
using RunTests.Format;
using RunTests.Servers.Telnet;
using RunTests.Tests.Support;

namespace RunTests.Tests.Servers.Telnet;

internal sealed class TelnetTests
{
    private static readonly string[] s_commands =
    [
        "\u00ff\u00fb\u0018",
        "\u00ff\u00f1",
        "\u00ff\u00fa\u0018x\u00ff\u00ffy\u00ff\u00f0",
    ];

    [Test]
    public void Commands_are_removed_wherever_the_stream_is_split() =>
        Gen.Select(ParserLaws.Bytes(0, 8), Gen.OneOfConst(s_commands)).Array[0, 5].ForAll(pieces =>
        {
            var wire = Latin1.Bytes(
                string.Concat(
                    pieces.Select(piece =>
                        piece.Item1.Replace("\u00ff", "\u00ff\u00ff", StringComparison.Ordinal) + piece.Item2)));
            for (var split = 0; split <= wire.Length; split++)
            {
                var decoder = new TelnetDecoder();
                Assert.That(
                    decoder.Decode(wire.AsSpan(0, split)) + decoder.Decode(wire.AsSpan(split)),
                    Is.EqualTo(string.Concat(pieces.Select(piece => piece.Item1))));
            }
        });

    [Test]
    public void Noise_never_grows() =>
        Gen.Byte[238, 255].Array[0, 40]
            .ForAll(noise => Assert.That(new TelnetDecoder().Decode(noise), Has.Length.AtMost(noise.Length)));

    [Test]
    public async Task The_echo_follows_the_negotiation()
    {
        await using var rig = await MockRig.StartAsync("telnet", "");
        Assert.That(await rig.TalkAsync("TELNETPORT", s_commands[0], " hi\r\n"), Does.Match(@"\A(\xff..){4}hi\z"));
        Assert.That(await rig.RecordedAsync(), Is.EqualTo(" hi\r\n"));
    }
}
