using System.Net;
using System.Net.Sockets;
using RunTests.Tests.Support;
using static RunTests.Tests.Support.SampleSuite;
using static RunTests.Tests.Support.TestText;

namespace RunTests.Tests.Runner.Cli;

/// <summary>Wrappers, emulators, fixed ports and suites that lack parts.</summary>
[Platform(Exclude = "Win")]
[Parallelizable(ParallelScope.Children)]
internal sealed class BuildSurroundingsTests
{
    [Test]
    public async Task AWrapperIsAskedForItsVersionAsByHand()
    {
        using var folder = Of(Test(Script("echo %VERSION"), Section("stdout", "0.5.0")));
        WriteProgram(folder, "wrap", "[ $1 = --version ] && echo curl 0.5.0 || exec curl \"$@\"");
        var run = await CommandLine.RunAsync(folder, "-n", "-c", "./wrap");
        Assert.That(run.ExitCode, Is.Zero, run.ToString());
    }

    [Test]
    public async Task TheBuildSaysWhatItLacksAlsoWhenAnotherCurlIsNamed()
    {
        using var folder = new TempFolder();
        folder.Write("tests/data/test1", Test(Section("features", "cookies") + Script("true")));
        WriteProgram(folder, "src/curlinfo", "echo cookies: OFF");
        var run = await RunInShellAsync(folder, "cd tests && $0 -n -c curl");
        Assert.That(run.Output, Does.Contain("SKIPPED: curl lacks cookies support"));
    }

    [Test]
    public async Task TheEmulatorAlsoStartsTheResolver()
    {
        using var folder = Of(Test(Section("precheck", "%RESOLVE localhost") + Script("true")));
        WriteProgram(folder, "server/servers", "[ \"$EMULATED\" ]");
        WriteProgram(folder, "emulator", "EMULATED=1 exec \"$@\"");
        var run = await RunInShellAsync(folder, "CURL_TEST_EXE_RUNNER=./emulator CURL_TEST_MIN=1 $0 -n");
        Assert.That((run.ExitCode, run.Output.Contains("* Min tests: 1\n")), Is.EqualTo((0, true)), run.ToString());
    }

    [TestCase("$0 -o CURLINFO=./absent", "-o CURLINFO names ./absent, which does not exist")]
    [TestCase("$0 -o perl=./absent", "-o perl names ./absent, which does not exist")]
    [TestCase("CURL_TEST_MIN=1,000 $0 -n", "CURL_TEST_MIN needs a whole number, not '1,000'")]
    public async Task ASettingThatCannotBeHonouredStopsTheRun(string line, string message)
    {
        using var folder = Of(Passing);
        Assert.That(
            await RunInShellAsync(folder, line), Is.EqualTo(new CommandResult(2, "", $"runtests: {message}\n")));
    }

    [Test]
    public async Task AFixedPortIsUsableAgainAtOnceAndATakenOneIsPassedOver()
    {
        var closing = Section("data", "HTTP/1.1 200 OK swsclose", "", "the server closes first");
        using var folder = Of(Test(Get() + Section("killserver", "http"), reply: closing), Test(Get(), reply: closing));
        using var taken = new TcpListener(IPAddress.Loopback, 0);
        taken.Start();
        var port = ((IPEndPoint)taken.LocalEndpoint).Port;
        var moved = await CommandLine.RunAsync(folder, "-n", $"-b{port}");
        var refused = await CommandLine.RunAsync(folder, "-n", "-o", $"HTTPPORT={port}");
        taken.Stop();
        var again = await CommandLine.RunAsync(folder, "-n", "-o", $"HTTPPORT={port}");
        Assert.That(
            (moved.ExitCode, refused.ExitCode, again.ExitCode), Is.EqualTo((0, 1, 0)), $"{moved}{refused}{again}");
    }

    [Test]
    public async Task ATestIsSkippedIfItNamesACertificateThatItsSuiteCameWithout()
    {
        using var folder = Of(
            Test(Section("server", "https other.pem")),
            Test(Script("! test -e %CERTDIR/certs/other.crt")),
            Test(Script("! test -e %SRCDIR/certs/test-ca.crt")),
            Test(Script("test -e %CERTDIR/certs/test-ca.crt")));
        var run = await CommandLine.RunAsync(folder, "-n", "-a");
        Assert.That((run.Shown(), run.ExitCode), Is.EqualTo(("4", 0)), run.ToString());
        Assert.That(run.Output, Does.Contain("own certificates, and srcdir has none\" 3 times"));
    }

    [Test]
    public async Task ChecksAreNeitherIdleNorMisread()
    {
        using var folder = Of(
            Test(Script("echo abc"), Section("stripfile", "chomp; $_ .= \"!\\n\"") + Section("stdout", "abc!")),
            Test(Script("echo abc"), Section("stripfile", "s/a(x?)+?b/X/") + Section("stdout", "Xc")),
            Test(Script("true"), Section("notexists", "%LOGDIR/nowhere/out")),
            Test(Script("mkdir %LOGDIR/out"), Section("file name=\"%LOGDIR/out\"")),
            Test(Script("true"), Section("errorcode", "0"), info: Section("params", "A: 1, 2")),
            Test(Script("echo \"{\\\"http_code\\\":200}\""), Section("stats", "each http_code != 2OO")),
            Test(Script("true"), Section("limits", "Allocations: 1")));
        var run = await CommandLine.RunAsync(folder, "-n", "-a", "--strict");
        Assert.That(run.Output, Does.Contain("These test cases failed: 3 4 5 6 7\n").And.Contain("2 tests out of 7"));
    }
}
