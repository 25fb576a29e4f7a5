using RunTests.Engine;
using RunTests.Runner.Cli;
using RunTests.Runner.Options;

namespace RunTests.Tests.Runner.Cli;

internal sealed class CommandLineTests
{
    [TestCase("7", 0, "7")]
    [TestCase("-j4 7", 4, "7")]
    [TestCase("-j=4", 4, "")]
    [TestCase("-j 7", null, "7")]
    [TestCase("-j2 -j3", 3, "")]
    public void ANumberBelongsToJobsOnlyWhenJoinedToIt(string line, int? jobs, string words)
    {
        var settings = Parse(line);
        Assert.That((settings.Jobs, string.Join(' ', settings.Words)), Is.EqualTo((jobs, words)));
    }

    [Test]
    public void FlagsOfTwoLettersAreNotBundles()
    {
        var settings = Parse("-am -rf -vc /bin/curl");
        Assert.That((settings.Style.Automake, settings.Style.FullStatistics), Is.EqualTo((true, true)));
        Assert.That(
            (settings.KeepGoing, settings.RunDisabled, settings.Style.Verbose, settings.Option("CURL")),
            Is.EqualTo((false, false, false, (string)null)));
    }

    [Test]
    public void AValueMayFollowOrBeJoined()
    {
        var settings = Parse("-t113 -m=5 --seed 9 --repeat=2 -o TESTDIR=a=b -E one -E two @word");
        Assert.That(
            (settings.TortureOnly, settings.MaxTime, settings.Seed, settings.Repeat, settings.Option("TESTDIR")),
            Is.EqualTo(((int?)113, 5, (int?)9, 2, "a=b")));
        Assert.That(settings.ExcludeFiles.Concat(settings.Words), Is.EqualTo(["one", "two", "@word"]));
    }

    [TestCase("-c", "-c needs a value")]
    [TestCase("-c -a", "-c needs a value")]
    [TestCase("--seed=", "--seed needs a value")]
    [TestCase("--seed=x", "whole number")]
    [TestCase("-j99999", "from 0 to 1024")]
    [TestCase("--strict=no", "takes no value")]
    [TestCase("-o TESTDIR", "needs NAME=VALUE")]
    [TestCase("-o TESTDIRR=x", "did you mean TESTDIR?")]
    [TestCase("-o HTTPPORT=70000", "needs a port number")]
    [TestCase("--dialect new", "needs a curl release")]
    public void ABadFlagIsRefused(string line, string words) =>
        Assert.That(() => Parse(line), Throws.TypeOf<UsageException>().With.Message.Contains(words));

    [TestCase("8.9", ExpectedResult = true)]
    [TestCase("8.9.1", ExpectedResult = false)]
    public bool ADialectKeepsItsPatchRelease(string release) => Parse($"--dialect {release}").Dialect.StockListings;

    [Test]
    public void NoTwoFlagsShareAName() => Assert.That(FlagTable.Rows.SelectMany(flag => flag.Names), Is.Unique);

    private static Settings Parse(string line) => CommandLine.Parse(line.Split(' '));
}
