using RunTests.Format;
using RunTests.Tests.Support;
using static RunTests.Tests.Support.SampleSuite;
using static RunTests.Tests.Support.TestText;

namespace RunTests.Tests.Runner.Cli;

/// <summary>The user's machine changes no verdict, and what it lacks gets one clear message.</summary>
[Platform("Linux")]
[Parallelizable(ParallelScope.Children)]
internal sealed class SurroundingsTests
{
    private static readonly string s_exchange = Test(Get("--netrc-optional"), Request, Hello);

    [TestCase("7.88")]
    [TestCase("8.21")]
    public async Task TheUsersConfigurationDoesNotReachTheTests(string dialect)
    {
        using var folder = Of(s_exchange, Test(Script("echo $LC_ALL$TZ$SSLKEYLOGFILE"), Section("stdout", "")));
        Array.ForEach(["home/.curlrc", "home/curlrc"], name => folder.Write(name, "header = \"Intruder: yes\"\n"));
        folder.Write("home/.netrc", "default login intruder password secret\n");
        var run = await RunInShellAsync(folder, $"""
            export HOME=$PWD/home CURL_HOME=$PWD/home XDG_CONFIG_HOME=$PWD/home NETRC=$PWD/home/.netrc SSLKEYLOGFILE=keys
            http_proxy=unusable:// ALL_PROXY=unusable:// LC_ALL=tr_TR.ISO-8859-9 TZ=Asia/Tokyo "$0" -n -a --dialect {dialect}
            """);
        Assert.That(run.Output, Does.Contain("2 tests out of 2 reported OK"), run.ToString());
    }

    [TestCase("-j1")]
    [TestCase("-j3")]
    public async Task FolderNamesDoNotChangeAVerdict(string jobs)
    {
        const string odd = "it's \"my\" $HOME; caf\u00e9 \u4e2d 100%41";
        static string Fetching(string url) => Test(Section("command", url), Section("stdout", "right"));
        using var folder = new TempFolder();
        folder.Write($"{odd}/suite/word", "right\n");
        folder.Write($"{odd}/suite/data/test1", s_exchange);
        folder.Write($"{odd}/suite/data/test2", Fetching("file://%PWD/log/word")
            .Replace("</client>", Section("file name=\"log/word\"", "right") + "</client>")
            .Replace("<command>", "<command option=\"no-include\">"));
        folder.Write(
            $"{odd}/suite/data/test3", Test(Script("cat %SRCDIR/word"), Section("stdout", "%include %SRCDIR/word%")));
        var run = await RunInShellAsync(folder, $"cd it* && TMPDIR=$PWD srcdir=$PWD/suite \"$0\" -n -a {jobs}");
        Assert.That(
            run.Output, Does.Contain("3 tests out of 3 reported OK").And.Contain(Latin1.FromSystem(odd)),
            run.ToString());
    }

    [Test]
    public async Task AnUnusableLogFolderIsReplacedAndTheSuiteIsNeverWrittenTo()
    {
        using var folder = Of(Passing);
        folder.Write("log", "a file of mine");
        var run = await RunInShellAsync(
            folder, "mkdir tmp; export TMPDIR=$PWD/tmp; \"$0\" -n && cd data && \"$0\" -n -o TESTDIR=.");
        Assert.That(
            run.Output,
            Does.Contain("Note: log cannot be written to").And.Contain("Note: log would be inside the suite"),
            run.ToString());
        Assert.That(
            (run.ExitCode, folder.Read("log"), Directory.GetFileSystemEntries(folder["data"]).Length),
            Is.EqualTo((0, "a file of mine", 1)));
        Assert.That(Directory.GetDirectories(folder["tmp"], "runtests-*"), Has.All.Contains("runtests-log-"));
    }

    [Test]
    public async Task ASecondRunInTheSameFolderLeavesTheFirstAlone()
    {
        using var folder = Of(
            Test(
                Script(
                    "echo a > %LOGDIR/mine; \"$SECOND\" -n 2 | grep -c -e log-2 -e \"reported OK\"; cat %LOGDIR/mine"),
                Section("stdout", "2", "a")), Passing);
        var run = await RunInShellAsync(folder, "SECOND=$0 \"$0\" -n 1");
        Assert.That(run.ExitCode, Is.Zero, run.ToString());
    }

    [Test]
    public async Task FewDescriptorsMeanFewerJobs()
    {
        using var folder = Of(s_exchange);
        var run = await RunInShellAsync(folder, "ulimit -n 200; \"$0\" -n -j64 --repeat=64");
        Assert.That(
            run.Output, Does.Contain("64 tests out of 64 reported OK").And.Contain("ulimit -n"), run.ToString());
    }

    [Test]
    public void TooFewDescriptorsForOneJobAreRefused() =>
        Assert.That(
            () => RunTests.Runner.Commands.Surroundings.RequireUsable(descriptors: 40),
            Throws.Exception.Message.StartsWith("the limit of 40 open files is too low"));

    [Test]
    public async Task AClosedOutputPipeDoesNotChangeTheExitCode()
    {
        using var folder = Of(Passing, Failing);
        var run = await RunInShellAsync(folder, "{ \"$0\" -n; echo $? >&2; } | true");
        Assert.That(run.Error, Is.EqualTo("1\n"));
    }

    [TestCase("exec > /dev/full", "cannot write to standard output: No space left on device")]
    [TestCase("mkdir gone && cd gone && rmdir ../gone", "the current folder has been removed")]
    public async Task WhatRulesOutARunIsOneLine(string setUp, string message)
    {
        using var folder = Of(Passing);
        var run = await RunInShellAsync(folder, $"{setUp}; exec \"$0\" -n");
        Assert.That((run.ExitCode, run.Output), Is.EqualTo((2, "")), run.ToString());
        Assert.That(run.Error, Does.Match($"^runtests: {message}.*\n$"));
    }

    [Test]
    public async Task AFullDiskIsNamedOnceAndEndsTheRun()
    {
        var large = Test(Get(), reply: Section("data", "HTTP/1.0 200 swsclose", "", "%repeat[100000 x a]%"));
        using var folder = Of(large, large);
        var run = await IsolatedAsync(folder, "mkdir log && mount -t tmpfs -o size=32k none log", "-n -a");
        Assert.That((run.ExitCode, run.Shown()), Is.EqualTo((1, "1")), run.ToString());
        Assert.That(run.Output, Does.Contain("No space left").And.Not.Contain("data FAILED"));
    }

    [Test]
    public async Task WithoutIPv6ItsTestsAreNamedSkips()
    {
        using var folder = Of(s_exchange, Test(Section("server", "http-ipv6") + Script("false")));
        var run = await IsolatedAsync(folder, "ip -6 address flush dev lo", "-n");
        Assert.That(
            run.Output, Does.Match("test 0002 SKIPPED: .*IPv6").And.Contain("1 tests out of 1 reported OK"),
            run.ToString());
        Assert.That(run.ExitCode, Is.Zero);
    }

    /// <summary>Runs with mounts and a network of its own, which the set-up changes.</summary>
    private static async Task<CommandResult> IsolatedAsync(TempFolder folder, string setUp, string arguments)
    {
        var run = await RunInShellAsync(
            folder,
            $"unshare --map-root-user --mount --net sh -c 'ip link set lo up && {setUp} && echo isolated && \"$0\" "
            + $"{arguments}' \"$0\"");
        if (!run.Output.StartsWith("isolated", StringComparison.Ordinal))
        {
            Assert.Ignore($"this needs unshare, ip and the right to make namespaces: {run.Error}");
        }
        return run;
    }
}
