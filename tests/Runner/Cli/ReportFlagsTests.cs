using System.Diagnostics;
using System.Text.RegularExpressions;
using RunTests.Format;
using RunTests.Tests.Support;

namespace RunTests.Tests.Runner.Cli;

/// <summary>Reports, reruns and split runs through the real command line.</summary>
[Parallelizable(ParallelScope.Children)]
internal sealed partial class ReportFlagsTests
{
    [Test]
    public async Task AFailedRunWritesEveryReportAndAnAnnotation()
    {
        using var folder = Suite(failing: 2);
        var start = CommandLine.Describe(
            folder, "-a", "-n", "--junit", "out/r.xml", "--json", "out/r.json", "--html=out/r.html");
        (start.Environment["GITHUB_ACTIONS"], start.Environment["GITHUB_WORKSPACE"]) = ("true", "");
        var run = await CommandLine.FinishAsync(Process.Start(start));
        Assert.That(run.ExitCode, Is.EqualTo(1), run.ToString());
        Assert.That(
            run.Output,
            Does.Contain("\n::error file=data/test2,line=").And.Contain(
                    Latin1.FromSystem("[test 1 caf\u00e9]")).And.Not.Contain(
                "\e"));
        Assert.That(folder.Read("out/r.xml"), Does.Contain("tests=\"4\" failures=\"1\""));
        Assert.That(folder.Read("out/r.json"), Does.Contain("\"event\":\"run-finished\",\"succeeded\":false"));
        Assert.That(folder.Read("out/r.html"), Does.Contain("3 of 4 tests OK"));
    }

    [TestCase("4", ExpectedResult = 0)]
    [TestCase("6", ExpectedResult = 1)]
    public async Task<int> APartMustRunItsShareOfTheMinimumInTheEnvironment(string minimum)
    {
        using var folder = Suite(failing: 0);
        var start = CommandLine.Describe(folder, "-a", "-n", "--subset=0/2");
        start.Environment["CURL_TEST_MIN"] = minimum;
        return (await CommandLine.FinishAsync(Process.Start(start))).ExitCode;
    }

    [Test]
    public async Task FailedRerunsTheLastFailuresUntilThereAreNone()
    {
        using var folder = Suite(failing: 2);
        await CommandLine.RunAsync(folder, "-a", "-n");
        WriteTest(folder, 2, passes: true);
        var rerun = await CommandLine.RunAsync(folder, "-n", "--failed");
        var again = await CommandLine.RunAsync(folder, "-n", "--failed");
        Assert.That(
            (Ran(rerun), rerun.ExitCode, Ran(again), again.ExitCode), Is.EqualTo(("2", 0, "", 0)), $"{rerun}{again}");
        Assert.That(Directory.GetFileSystemEntries(folder["data"]), Has.Length.EqualTo(4));
    }

    [Test]
    public async Task AFilterNarrowsAListing()
    {
        using var folder = Suite(failing: 0);
        Assert.That(Ran(await CommandLine.RunAsync(folder, "-l", "--filter", "odd and not 'test 3'")), Is.EqualTo("1"));
    }

    [Test]
    public async Task PartsMergeIntoOneVerdictOnlyWhenAllAreThere()
    {
        using var folder = Suite(failing: 1);
        var parts = await Task.WhenAll(
            Enumerable.Range(0, 3).Select(part =>
                CommandLine.RunAsync(folder, "-n", "even", $"--subset={part}/3", $"--json={part}.json")));
        Assert.That(parts.Select(part => (Ran(part), part.ExitCode)), Is.EqualTo([("2", 0), ("4", 0), ("", 0)]));

        var whole = await CommandLine.RunAsync(folder, "--merge", "0.json", "1.json", "2.json", "--junit", "all.xml");
        var partial = await CommandLine.RunAsync(folder, "--merge", "0.json", "2.json");
        Assert.That((whole.ExitCode, partial.ExitCode), Is.EqualTo((0, 1)), $"{whole}{partial}");
        Assert.That(
            whole.Output, Does.Contain("TESTDONE: 4 tests were considered").And.Contain("TESTDONE: 2 tests out of 2"));
        Assert.That(partial.Output, Does.Contain("TESTFAIL: part 1/3 is missing"));
        Assert.That(folder.Read("all.xml"), Does.Contain("tests=\"4\""));
    }

    [Test]
    public async Task OnlyANamedDurationsFileChangesTheSplit()
    {
        using var folder = Suite(failing: 0);
        folder.Write(
            "log/.runtests-history", $"runtests-history 1\nsuite {folder["data"]}\n1\t1\n2\t1\n3\t1\n4\t900\n");
        var unnamed = await CommandLine.RunAsync(folder, "-l", "-j2", "--subset=0/2");
        var named = await CommandLine.RunAsync(folder, "-l", "--subset=0/2", "--durations", "log/.runtests-history");
        Assert.That((Ran(unnamed), Ran(named)), Is.EqualTo(("1 3", "4")));
    }

    [TestCase("--subset=2/2", "I from 0 to N-1")]
    [TestCase("--filter=a b", "put a phrase in quotes")]
    [TestCase("--filter=absent", "matches no test")]
    [TestCase("--failed", "needs an earlier run")]
    [TestCase("--durations=data/test1", "cannot use the durations file")]
    [TestCase("--junit=data", "cannot write the report data")]
    [TestCase("--merge", "needs the JSON reports")]
    public async Task ABadArgumentGetsOneLine(string argument, string cause)
    {
        using var folder = Suite(failing: 0);
        var run = await CommandLine.RunAsync(folder, argument);
        Assert.That(run.ExitCode, Is.EqualTo(2));
        Assert.That(run.Error.TrimEnd(), Does.Contain(cause).And.Not.Contain("\n"));
    }

    [Test]
    [Platform("Linux")]
    public async Task AReportLostToAFullDiskFailsTheRun()
    {
        using var folder = Suite(failing: 0);
        var run = await CommandLine.RunAsync(folder, "-n", "1", "--html", "/dev/full");
        Assert.That((Ran(run), run.ExitCode), Is.EqualTo(("1", 2)));
        Assert.That(run.Error, Does.StartWith("runtests: cannot write the report /dev/full"));
    }

    private static TempFolder Suite(int failing)
    {
        var folder = new TempFolder();
        for (var number = 1; number <= 4; number++)
        {
            WriteTest(folder, number, passes: number != failing);
        }
        return folder;
    }

    private static void WriteTest(TempFolder folder, int number, bool passes) => folder.Write($"data/test{number}", $"""
        <testcase>
        <info>
        <keywords>
        {(number % 2 == 0 ? "even" : "odd")}
        </keywords>
        </info>
        <client>
        <name>
        test {number} caf{Latin1.FromSystem("\u00e9")}
        </name>
        <command>
        unknown://host
        </command>
        </client>
        <verify>
        <errorcode>
        {(passes ? 1 : 99)}
        </errorcode>
        </verify>
        </testcase>
        """);

    private static string Ran(CommandResult run) =>
        string.Join(' ', TestLine().Matches(run.Output).Select(line => line.Groups[1].Value));

    [GeneratedRegex(@"^test 0*(\d+)\.\.\.", RegexOptions.Multiline)]
    private static partial Regex TestLine();
}
