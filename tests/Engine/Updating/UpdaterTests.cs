using RunTests.Tests.Support;

namespace RunTests.Tests.Engine.Updating;

/// <summary><c>--update</c> through the real command line.</summary>
[Parallelizable(ParallelScope.Children)]
internal sealed class UpdaterTests
{
    private const string Sound = """
        <testcase>
        <info>
        <keywords>
        HTTP
        </keywords>
        </info>
        <reply>
        <data crlf="headers" nocheck="yes">
        HTTP/1.1 200 OK
        Content-Length: 3

        hi
        </data>
        </reply>
        <client>
        <server>
        http
        </server>
        <name>
        A test to update
        </name>
        <command option="no-include">
        http://%HOSTIP:%HTTPPORT/%TESTNUMBER -H Accept: -A ""
        </command>
        </client>
        <verify>
        <stdout>
        hi
        </stdout>
        <protocol crlf="headers">
        GET /%TESTNUMBER HTTP/1.1
        Host: %HOSTIP:%HTTPPORT

        </protocol>
        </verify>
        </testcase>

        """;

    [Test]
    public async Task RewritesEveryFailedSectionAndShowsTheDiff()
    {
        using var folder = new TempFolder();
        folder.Write("data/test1", Sound.Replace("<stdout>\nhi", "<stdout>\nbye")
            .Replace("GET /", "PUT /").Replace("Host: %HOSTIP:%HTTPPORT\n", ""));
        var run = await CommandLine.RunAsync(folder, "-n", "--update");
        Assert.That(run.ExitCode, Is.Zero, run.ToString());
        Assert.That(folder.Read("data/test1"), Is.EqualTo(Sound));
        Assert.That(run.Output, Does.Contain("-bye[LF]\n+hi[LF]\n").And.Contain("UPDATED: rewritten tests: 1"));
        Assert.That(Directory.GetFiles(folder["data"]), Has.Length.EqualTo(1));
    }

    [TestCase("-A \"\"", "-A \"\" -F a=b", "fails again with what was seen")]
    [TestCase(" nocheck=\"yes\"", "", "is also what the server sends")]
    [TestCase("200 OK\nContent-Length: 3", "200 OK\nContent-Length: 9\nX: swsclose", "add an <errorcode>")]
    public async Task LeavesTheFileAloneWhenItRefuses(string good, string bad, string reason)
    {
        using var folder = new TempFolder();
        var spoilt = Sound.Replace(good, bad);
        folder.Write("data/test1", spoilt);
        var run = await CommandLine.RunAsync(folder, "-n", "--update");
        Assert.That((run.ExitCode, folder.Read("data/test1")), Is.EqualTo((1, spoilt)), run.ToString());
        Assert.That(run.Output, Does.Contain("not updated: ").And.Contain(reason));
    }

    [Test]
    public async Task TheBundledSuiteIsRefused()
    {
        using var folder = new TempFolder();
        var run = await CommandLine.RunAsync(folder, "--update", "1");
        Assert.That(run.ExitCode, Is.EqualTo(2));
        Assert.That(run.Error, Does.Contain("bundled"));
    }
}
