using RunTests.Proxy.Joining;
using RunTests.Proxy.Targets;
using RunTests.Tests.Support;

namespace RunTests.Tests.Runner.Install;

[Parallelizable(ParallelScope.Children)]
internal sealed class InitTests
{
    [TestCase("3 tests out of 3 reported OK", "-n", "--strict")]
    [TestCase("1 tests out of 1 reported OK", "-n", "--strict", "--target", "my-proxy.profile")]
    [TestCase("0 findings", "--check")]
    public async Task WhatItWritesPassesAsItIs(string said, params string[] flags)
    {
        using var folder = new TempFolder();
        await CommandLine.RunAsync(folder, "--init");
        var run = await CommandLine.RunAsync(folder, flags);
        Assert.That(run.Output, Does.Contain(said), run.ToString());
        Assert.That(run.ExitCode, Is.Zero);
    }

    [Test]
    public async Task TheProfileIsStillSoundAfterTheEditThatItSuggests()
    {
        using var folder = new TempFolder();
        await CommandLine.RunAsync(folder, "--init", "new/suite");
        var lines = folder.Read("new/suite/my-proxy.profile").Split('\n')
            .Where(line => !line.StartsWith("embedded:")).Select(line => line is ['#', not ' ', ..] ? line[1..] : line);
        var profile = TargetProfile.Find(
            folder.Write("edited.profile", string.Join('\n', lines)), ProxyTables.Vocabulary.Capabilities);
        Assert.That((profile.IsEmbedded, profile.Program.Words("program").Single()), Is.EqualTo((false, "my-proxy")));
    }

    [Test]
    public async Task ItWritesNothingIfAnyFileExists()
    {
        using var folder = new TempFolder();
        folder.Write("my-proxy.profile", "mine");
        var run = await CommandLine.RunAsync(folder, "--init");
        Assert.That(
            (run.ExitCode, folder.Read("my-proxy.profile"), Directory.Exists(folder["data"])),
            Is.EqualTo((2, "mine", false)));
        Assert.That(run.Error, Does.Contain("my-proxy.profile exists"));
    }
}
