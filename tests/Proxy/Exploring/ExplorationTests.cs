using System.Text.RegularExpressions;
using RunTests.Tests.Support;

namespace RunTests.Tests.Proxy.Exploring;

internal sealed class ExplorationTests
{
    private static readonly string[] s_faults = ["DropsAuthorization", "ReadsChunkSizesAsDecimal", "MergesSlashes"];

    [Test]
    public async Task A_sound_proxy_gives_no_finding()
    {
        using var folder = new TempFolder();
        var run = await CommandLine.RunAsync(
            folder, ["--explore=1500", "--seed=3", "-j4", .. TestProxy.CommandFlags()]);
        Assert.That((run.ExitCode, Directory.Exists(folder["found"])), Is.EqualTo((0, false)), run.ToString());
        Assert.That(run.Output, Does.Contain("explored 1500 exchanges with seed 3"));
    }

    [Test]
    public async Task Each_fault_becomes_a_short_test_that_fails_there_and_passes_on_a_sound_proxy()
    {
        using var folder = new TempFolder();
        var run = await ExploreAsync(folder, "-j4");
        Assert.That(run.ExitCode, Is.EqualTo(1), run.ToString());
        Assert.That(Causes(run), Does.Contain("a request field is lost, with Authorization in the request")
            .And.Contain("the target changes, with an empty path segment")
            .And.Some.Match("chunk"));
        var files = Directory.GetFiles(folder["found"]);
        Assert.That(
            files.Select(file => File.ReadAllLines(file).Length),
            Has.Exactly(Causes(run).Count).Items.And.All.LessThan(40));

        string[] rerun = ["-a", "-j4", "--target-wait=3", "-o", "TESTDIR=found"];
        var faulty = await CommandLine.RunAsync(folder, [.. rerun, .. TestProxy.CommandFlags(s_faults)]);
        var sound = await CommandLine.RunAsync(folder, [.. rerun, "--strict", .. TestProxy.CommandFlags()]);
        Assert.That(faulty.Output, Does.Contain($"TESTDONE: 0 tests out of {files.Length} "));
        Assert.That(sound.Output, Does.Contain($"TESTDONE: {files.Length} tests out of {files.Length} "));

        // The same seed finds the same causes one at a time, and their tests are there already.
        var again = await ExploreAsync(folder, "--save-baseline", "known");
        Assert.That(
            (again.ExitCode, Directory.GetFiles(folder["found"]).Length), Is.EqualTo((0, files.Length)),
            again.ToString());
        Assert.That(
            Regex.Matches(folder.Read("known"), "seen (.*)").Select(seen => seen.Groups[1].Value),
            Is.EquivalentTo(Causes(run)));
    }

    private static Task<CommandResult> ExploreAsync(TempFolder folder, params string[] flags) =>
        CommandLine.RunAsync(folder, ["--explore=600", "--seed=1", .. flags, .. TestProxy.CommandFlags(s_faults)]);

    private static List<string> Causes(CommandResult run) =>
        [.. Regex.Matches(run.Output, @"seen: (.*)\n.*\n.* shows it").Select(seen => seen.Groups[1].Value)];
}
