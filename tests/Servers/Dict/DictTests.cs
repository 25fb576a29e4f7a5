using RunTests.Tests.Support;

namespace RunTests.Tests.Servers.Dict;

internal sealed class DictTests
{
    [Test]
    public async Task One_answer_comes_wherever_the_commands_are_split()
    {
        const string commands = "CLIENT me\r\nDEFINE ! word\r\nQUIT";
        await using var rig = await MockRig.StartAsync("dict", "");
        for (var split = 0; split < commands.Length; split++)
        {
            Assert.That(await rig.TalkAsync("DICTPORT", commands[..split], commands[split..]), Does.Match(@"\A220 .*\n552 No matches\n\z"));
        }
        Assert.That(await rig.RecordedAsync(), Has.Length.EqualTo(commands.Length * commands.Length));
    }
}
