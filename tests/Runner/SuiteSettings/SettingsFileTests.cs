using RunTests.Engine.Scheduling;
using RunTests.Format;
using RunTests.Runner.Options;
using RunTests.Runner.SuiteSettings;
using RunTests.Tests.Support;
using Arguments = RunTests.Runner.Cli.CommandLine;
using CommandLine = RunTests.Tests.Support.CommandLine;

namespace RunTests.Tests.Runner.SuiteSettings;

[Parallelizable(ParallelScope.Children)]
internal sealed class SettingsFileTests
{
    /// <summary>The tests' commands use no network, so nothing needs to listen here.</summary>
    private const string Proxy = "http://127.0.0.1:47";

    [Test]
    public void APerlFileMeansTheBundledSettingsOfItsName()
    {
        var settings = Arguments.Parse(["-L", "cts/privoxy-runtests.pm"]);
        Assert.That(settings.Notices, Is.EqualTo(
            ["Using the bundled settings privoxy-runtests.settings in place of the Perl in cts/privoxy-runtests.pm"]));
        Assert.That(settings.Option("HTTPPORT"), Is.EqualTo("20000"));
    }

    [Test]
    public void SettingsBesideThePerlFileWinOverTheBundledOnes()
    {
        using var folder = new TempFolder();
        var beside = folder.Write("privoxy-runtests.settings", "format: 1\nset: HTTPPORT=7\n");
        var settings = Arguments.Parse(["-L", folder["privoxy-runtests.pm"]]);
        Assert.That((settings.Option("HTTPPORT"), settings.Option("SOCKSPORT")), Is.EqualTo(("7", (string)null)));
        Assert.That(settings.Notices.Single(), Does.Contain(beside));
    }

    [TestCase("other.pm")]
    [TestCase("other.pl")]
    [TestCase("other")]
    public async Task AnyOtherPerlFileIsRefused(string name)
    {
        using var folder = new TempFolder();
        folder.Write(name, "use strict;\n1;\n");
        var run = await CommandLine.RunAsync(folder, "-L", name, "1");
        Assert.That((run.ExitCode, run.Output), Is.EqualTo((2, "")));
        Assert.That(run.Error, Does.Contain(name).And.Contain("docs/SETTINGS.md"));
    }

    [TestCase("proxy-reply: yes", 1, "a settings file starts with its format version")]
    [TestCase("format: 2", 1, "unknown settings file format 2")]
    [TestCase("format: 1\nproxy-replay: yes", 2, "unknown key proxy-replay")]
    [TestCase("format: 1\nproxy-reply: on", 2, "bad value for proxy-reply")]
    [TestCase("format: 1\noptional-headers: Via:", 2, "bad value for optional-headers")]
    [TestCase("format: 1\nexport: UNKNOWN", 2, "bad value for export")]
    [TestCase("format: 1\n\nset: HTTPPORT=web", 3, "needs a port number")]
    public void AMistakeNamesItsLine(string text, int line, string message)
    {
        using var folder = new TempFolder();
        var found =
            Assert.Throws<TestFormatException>(() =>
                SettingsFile.Load(new Settings(), folder.Write("a.settings", text))).Diagnostic;
        Assert.That(found.Line, Is.EqualTo(line));
        Assert.That(found.Message, Does.Contain(message));
    }

    [Test]
    public void ALaterFileWinsOverAnEarlierAndTheCommandLineOverBoth()
    {
        using var folder = new TempFolder();
        var later = folder.Write(
            "later.settings", "format: 1\nsqueeze-spaces: no\nset: SOCKSPORT=8\nset: HTTPPORT=8\n");
        var settings = Arguments.Parse(["-o", "HTTPPORT=9", "-L", "privoxy-runtests.pm", "-L", later, "-P", Proxy]);
        Assert.That((settings.Option("HTTPPORT"), settings.Option("SOCKSPORT")), Is.EqualTo(("9", "8")));
        Assert.That((settings.Tolerance.SqueezesSpaces, settings.Tolerance.LooseLineEnds), Is.EqualTo((false, true)));
    }

    [TestCase("HTTPPORT=20000", 1)]
    [TestCase("NOLISTENPORT=48", 4)]
    public void AFixedServerPortLeavesOneSlot(string option, int slots) =>
        Assert.That(
            Concurrency.Choose(EngineOptions.ForSchedule(Arguments.Parse(["-j4", "-o", option])),
                valgrind: false, tests: 10).Slots,
            Is.EqualTo(slots));

    [TestCase("filtered", 0, "-L", "a.pm", "-P", Proxy)]
    [TestCase("served", 1, "-L", "a.pm", "-P", Proxy)]
    [TestCase("served", 0, "-L", "a.pm")]
    [TestCase("served", 0, "-P", Proxy)]
    public async Task ProxyReplyCountsOnlyWithTheSettingAndAProxy(string received, int exitCode, params string[] flags)
    {
        using var folder = Suite(
            "<reply>\n<data>\nserved\n</data>\n</reply>\n<proxy-reply>\n<data>\nfiltered\n</data>\n</proxy-reply>",
            $"{received}\n");
        folder.Write("a.settings", "format: 1\nproxy-reply: yes\n");
        var run = await CommandLine.RunAsync(folder, ["-n", "--strict", .. flags]);
        Assert.That(run.ExitCode, Is.EqualTo(exitCode), run.ToString());
        Assert.That(run.Output.Contains("Using the settings in a.settings"), Is.EqualTo(flags.Contains("-L")));
    }

    [Test]
    public async Task ChecksAreTolerantAndCommandsGetTheExports()
    {
        const string precheck =
            "<precheck>\ntest -f \"$TESTDIR/test1\" && test \"$GREETING\" = 'hi there'\n</precheck>\n";
        using var folder = Suite("<reply>\n<data>\nA: 1\n</data>\n</reply>", "A: 1\nVia: me\n", precheck);
        folder.Write("a.settings", "format: 1\noptional-headers: Via\nexport: TESTDIR\nexport: GREETING='hi there'\n");
        var run = await CommandLine.RunAsync(folder, "-n", "-L", "a.settings", "-P", Proxy);
        Assert.That(run.Output, Does.Contain("1 tests out of 1 reported OK"), run.ToString());
    }

    [TestCase("<proxy-reply>\n<data>\nb\n</data>\n</proxy-reply>", "0 findings")]
    [TestCase("<proxy-reply>\n<dta>\nb\n</dta>\n</proxy-reply>", "did you mean <data>?")]
    [TestCase("<proxy-reply>\n<datacheck>\nb\n</datacheck>\n</proxy-reply>", "<datacheck> is never checked")]
    [
        TestCase(
            "<reply>\n<datacheck>\na\n</datacheck>\n</reply>\n<proxy-reply>\n<data>\nb\n</data>\n</proxy-reply>",
            "<data> is never checked"),
    ]
    public async Task CheckKnowsProxyReply(string groups, string said)
    {
        using var folder = Suite(groups, "b\n");
        Assert.That((await CommandLine.RunAsync(folder, "--check")).Output, Does.Contain(said));
    }

    private static TempFolder Suite(string replies, string received, string more = "")
    {
        var folder = new TempFolder();
        folder.Write("data/test1", $"""
            <testcase>
            <info>
            <keywords>
            FILE
            </keywords>
            </info>
            {replies}
            <client>
            <name>
            a file stands for what came out of the proxy
            </name>
            {more}<file name="%LOGDIR/received">
            {received}</file>
            <command option="no-include">
            file://localhost%FILE_PWD/%LOGDIR/received
            </command>
            </client>
            </testcase>

            """);
        return folder;
    }
}
