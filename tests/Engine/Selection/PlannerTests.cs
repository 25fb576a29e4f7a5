using System.Text;
using RunTests.Engine;
using RunTests.Engine.Client;
using RunTests.Engine.Selection;
using RunTests.Engine.Tables;
using RunTests.Format;
using RunTests.Runner.Options;
using RunTests.Tests.Support;
using static RunTests.Tests.Support.TestText;

namespace RunTests.Tests.Engine.Selection;

/// <summary>Selection, from the words of a command line to a plan. Commas separate the arguments.</summary>
[FixtureLifeCycle(LifeCycle.InstancePerTestCase)]
internal sealed class PlannerTests : IDisposable
{
    private readonly TempFolder _folder = SampleSuite.Of(
        Test(keyword: "HTTP"),
        Test(keyword: "HTTP\nHTTP NTLM auth"),
        Test(Section("features", "on", "!off"), keyword: "FTP\n--resolve"),
        Test(keyword: "FTP", info: Section("params", "SIZE: 1 2")));

    public void Dispose() => _folder.Dispose();

    [TestCase("", "1 2 3 4:SIZE=1 4:SIZE=2")]
    [TestCase("3,1", "3 1")]
    [TestCase("1,to,3,!2", "1 3")]
    [TestCase("3,to,2000000000,!4:SIZE=1", "3 4:SIZE=2")]
    [TestCase("4:SIZE=2", "4:SIZE=2")]
    [TestCase("http", "1 2")]
    [TestCase("HTTP,!HTTP NTLM auth", "1")]
    [TestCase("1,3,FTP", "3")]
    [TestCase("--resolve", "3")]
    [TestCase("feat:on", "3")]
    [TestCase("FTP,!feat:on", "4:SIZE=1 4:SIZE=2")]
    [TestCase("1,2,--repeat=2", "1 2 1 2")]
    public void WordsSelectTests(string words, string tests) => Assert.That(Ids(Plan(words)), Is.EqualTo(tests));

    [TestCase("~2", 2)]
    [TestCase("~--resolve", 3)]
    public void ATildeRunsATestAndIgnoresItsResult(string word, int number) =>
        Assert.That(
            Plan(word).Tests.Where(test => test.Ignored).Select(test => test.Info.Id.Number), Is.EqualTo([number]));

    [TestCase("9", "no existing test cases")]
    [TestCase("1,!1", "matches no test")]
    [TestCase("HTPP", "nothing matched these keywords: HTPP")]
    [TestCase("1,--stirct", "did you mean --strict?")]
    [TestCase("1-3", "write a range as 45 to 67")]
    [TestCase("3,to,1", "the smaller first")]
    [TestCase("1,to", "a number on each side")]
    [TestCase("-E,absent", "does not exist")]
    public void ASelectionThatMakesNoSenseIsRefused(string words, string message) =>
        Assert.That(() => Plan(words), Throws.TypeOf<UsageException>().With.Message.Contains(message));

    [TestCase("1,9", "there is no test 9")]
    [TestCase("1,4:SIZE=3", "there is no test 4:SIZE=3")]
    [TestCase("HTTP,FPT", "nothing matched the keyword FPT")]
    public void AWordThatMatchesNothingIsPointedOut(string words, string notice) =>
        Assert.That(Plan(words).Warnings, Is.EqualTo([notice]));

    [Test]
    public void ASeedFixesTheRandomOrder()
    {
        string Order(int seed) => Ids(Plan($"-R,--repeat=4,--seed={seed}"));
        Assert.That(Order(1), Is.EqualTo(Order(1)).And.Not.EqualTo(Order(2)));
        Assert.That(Order(1).Split(' '), Is.EquivalentTo(Ids(Plan("--repeat=4")).Split(' ')));
    }

    [TestCase("features", "off", "curl lacks off support")]
    [TestCase("features", "!on", "curl has on support")]
    [TestCase("server", "htp", "no server for htp")]
    [TestCase("server", "ftp", "curl lacks ftp server support")]
    public void WhatATestLacksIsTheReasonForItsSkip(string section, string need, string reason)
    {
        _folder.Write("data/test1", Test(Section(section, need)));
        Assert.That(Plan("1").Skipped.Single().SkipReason, Is.EqualTo(reason));
    }

    [TestCase("")]
    [TestCase("%if on\n<testcase>\n")]
    public void AFileTooBrokenToShowItsKeywordsIsRunSoThatItFails(string text)
    {
        _folder.Write("data/test3", text);
        Assert.That(Ids(Plan("HTTP")), Is.EqualTo("1 2 3"));
    }

    [TestCase("utf-8", "\n")]
    [TestCase("utf-8", "\r")]
    [TestCase("utf-8", " \r\n")]
    [TestCase("utf-16", "\r\n")]
    public void ListsRuleTestsOutHoweverTheyWereSaved(string encoding, string lineEnd)
    {
        void Save(string name, params string[] lines) =>
            File.WriteAllText(_folder[name], string.Join(lineEnd, lines), Encoding.GetEncoding(encoding));
        Save("data/DISABLED", "# since 2020", "%if off", "2", "%else", "1 # see 4711", "%endif", " ");
        Save("excluded", "# remark", "", "test: 3, 9: too slow", "keyword:^NONE,ntlm");
        var plan = Plan($"1,to,3,-E,{_folder["excluded"]}");
        Assert.That(
            plan.Skipped.Select(skip => skip.SkipReason),
            Is.EqualTo(["listed in DISABLED", $"excluded by {_folder["excluded"]}", "too slow"]));
        Assert.That(Ids(Plan("-f,1")), Is.EqualTo("1"));
    }

    [TestCase("data/DISABLED", "soon")]
    [TestCase("data/DISABLED", "1-3")]
    [TestCase("data/DISABLED", "1, 2")]
    [TestCase("excluded", "7")]
    [TestCase("excluded", "test:x:why")]
    [TestCase("excluded", "keyword:(:why")]
    public void ABadLineInAListIsNamed(string file, string line)
    {
        _folder.Write("excluded", "");
        _folder.Write(file, $"# remark\n{line}\n");
        Assert.That(
            () => Plan($"-E,{_folder["excluded"]}"),
            Throws.TypeOf<TestFormatException>().With.Message.Contains(":2: error: "));
    }

    [Test]
    public void OnlyThePlainSpellingOfANameIsATest()
    {
        Array.ForEach(
            ["test1.orig", "test01", "test-5", "test", "test6/test7"], name => _folder.Write($"data/{name}", ""));
        Assert.That(Ids(Plan("!4")), Is.EqualTo("1 2 3"));
    }

    private static string Ids(Plan plan) => string.Join(' ', plan.Tests.Select(test => test.Info.Id));

    private Plan Plan(string words)
    {
        var settings = RunTests.Runner.Cli.CommandLine.Parse(
            ["-o", $"TESTDIR={_folder["data"]}", .. words.Split(',', StringSplitOptions.RemoveEmptyEntries)]);
        var features = new FeatureSet();
        features.Add(["on"]);
        var suite = EngineOptions.LocateSuite(settings);
        return new Planner(EngineOptions.ForSelection(settings, suite), suite, new RunTables([]), features).Plan();
    }
}
