using RunTests.Tests.Support;
using static RunTests.Tests.Support.CommandLine;
using static RunTests.Tests.Support.SampleSuite;

namespace RunTests.Tests.Runner.Baselines;

[Platform(Exclude = "Win")]
[Parallelizable(ParallelScope.Children)]
internal sealed class BaselineFlagsTests
{
    private const string Faults = "--DropsQuery --OmitsVia --JoinsCookies";

    [Test]
    public async Task OneMoreFaultIsAllThatIsReported()
    {
        using var folder = new TempFolder();
        var saved = await ProxyAsync(folder, Faults, "--save-baseline");
        var same = await ProxyAsync(folder, Faults, "--baseline");
        var worse = await ProxyAsync(folder, "--DropsQuery --OmitsVia --PutBecomesPost", "--baseline");
        var unnamed = await RunAsync(folder, "--baseline", "known", "1000");

        Assert.That((saved.ExitCode, same.ExitCode, worse.ExitCode, unnamed.ExitCode), Is.EqualTo((0, 0, 1, 2)), $"{saved}{same}{worse}");
        Assert.That(same.Output, Does.Contain("nothing is worse").And.Not.Contain("FAIL").And.Not.Contain("Warning"));
        Assert.That(worse.Output, Does.Match("test cases failed:( 1004[^ \n]*)+\n").And.Contain("better: 1122").And.Not.Contain("1034:"));
        Assert.That(unnamed.Error, Does.Contain("names no proxy"));
    }

    [Test]
    public async Task AProxyThatDoesNotForwardGetsNoBaseline()
    {
        using var folder = new TempFolder();
        var command = $"'{Path.Join(AppContext.BaseDirectory, "faulty-proxy")}' %TARGETPORT %BACKENDS --Crashes";
        var run = await RunAsync(folder, "--target-command", command, "--target-wait=1", "--save-baseline", "known", "1000");
        Assert.That((run.ExitCode, File.Exists(folder["known"])), Is.EqualTo((1, false)), run.ToString());
    }

    [Test]
    public async Task ARunThatGotWorseDoesNotReplaceItsBaseline()
    {
        using var folder = Of(Passing, Failing);
        await RunAsync(folder, "-n", "--save-baseline", "known");
        var before = folder.Read("known");
        Write(folder, Failing, Passing);
        var run = await RunAsync(folder, "-n", "-a", "--baseline", "known", "--save-baseline", "known");
        Assert.That((run.ExitCode, folder.Read("known")), Is.EqualTo((1, before)), run.ToString());
    }

    [TestCase("--save-baseline", "notes")]
    [TestCase("--baseline", "notes")]
    [TestCase("--baseline", "missing")]
    [TestCase("--save-baseline", "data")]
    public async Task AFileThatIsNoBaselineIsRefusedAndKept(string flag, string file)
    {
        using var folder = Of(Passing);
        folder.Write("notes", "mine");
        var run = await RunAsync(folder, "-n", flag, file);
        Assert.That((run.ExitCode, run.Output, folder.Read("notes")), Is.EqualTo((2, "", "mine")), run.ToString());
    }

    [Test]
    public async Task TheBaselineOfAnotherSuiteGatesNothingAndSoFails()
    {
        using var folder = Of(Failing);
        folder.Write("known", "runtests-baseline 1\npassed 1000\nend\n");
        var run = await RunAsync(folder, "-n", "--baseline", "known");
        Assert.That((run.ExitCode, run.Output.Contains("knows none")), Is.EqualTo((1, true)), run.ToString());
    }

    [Test]
    public async Task AStoredReportCanBeSavedAndJudged()
    {
        using var folder = Of(Passing, Failing);
        await RunAsync(folder, "-n", "-a", "--json", "run.json");
        await RunAsync(folder, "--merge", "run.json", "--save-baseline", "known");
        var (stored, live) = (await RunAsync(folder, "--merge", "run.json", "--baseline", "known"), await RunAsync(folder, "-n", "--baseline", "known"));
        Assert.That((stored.ExitCode, live.ExitCode), Is.EqualTo((0, 0)), $"{stored}{live}");
    }

    private static Task<CommandResult> ProxyAsync(TempFolder folder, string faults, string flag)
    {
        var command = $"'{Path.Join(AppContext.BaseDirectory, "faulty-proxy")}' %TARGETPORT %BACKENDS {faults}";
        return RunAsync(folder, "-a", "--target-command", command, flag, "known", "1000", "1004", "1034", "1101", "1122");
    }
}
