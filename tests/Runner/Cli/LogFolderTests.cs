using RunTests.Tests.Support;
using static RunTests.Tests.Support.SampleSuite;
using static RunTests.Tests.Support.TestText;

namespace RunTests.Tests.Runner.Cli;

/// <summary>The runner removes its own files from the log folder, and no others.</summary>
[Platform(Exclude = "Win")]
[Parallelizable(ParallelScope.Children)]
internal sealed class LogFolderTests
{
    private static readonly string s_lister = Test(
        Script("echo %LOGDIR; ls %LOGDIR | grep -v ^s; true"), Section("stdout", "log"));

    [Test]
    public async Task WhatATestNamesIsGoneBeforeTheNext()
    {
        using var folder = Of(
            Test(Script("for n in 1 2; do touch %LOGDIR/part$n; done; cd %LOGDIR/; touch plain")), s_lister);
        var run = await RunInShellAsync(folder, "$0 -n && $0 -n");
        Assert.That(run.ExitCode, Is.Zero, run.ToString());
    }

    [TestCase("")]
    [TestCase("-j2")]
    public async Task AFileThatAppearsDuringARunStaysAndTestsStillGetAnEmptyFolder(string jobs)
    {
        using var folder = Of(Test(Script("./application %LOGDIR/out")), s_lister.Replace("echo %LOGDIR", "echo log"));
        WriteProgram(folder, "application", "echo mine >> log/app.log");
        var run = await RunInShellAsync(folder, $"$0 -n {jobs} && $0 -n {jobs}");
        Assert.That((run.ExitCode, folder.Read("log/app.log")), Is.EqualTo((0, "mine\nmine\n")), run.ToString());
        Assert.That(Directory.Exists(folder["log-2"]), Is.False);
    }

    [TestCase("true", "log")]
    [TestCase("echo mine > log/notes", "log-2")]
    public async Task AfterAKillTheFolderIsUsedAgainUnlessItHoldsMore(string meanwhile, string used)
    {
        using var folder = Of(
            Test(Script("touch %LOGDIR/out; kill -9 $(cat runner)")),
            Test(Script("echo %LOGDIR"), Section("stdout", used)));
        var run = await RunInShellAsync(folder, $"sh -c 'echo $$ > runner; exec $0 -n 1' $0; {meanwhile}; $0 -n 2");
        Assert.That((run.ExitCode, File.Exists(folder["log/notes"])), Is.EqualTo((0, used != "log")), run.ToString());
    }
}
