using RunTests.Engine;
using RunTests.Engine.Results;
using RunTests.Runner.Baselines;
using RunTests.Runner.Reporting;
using static RunTests.Tests.Runner.Reporting.SampleRun;

namespace RunTests.Tests.Runner.Baselines;

internal sealed class BaselineFileTests
{
    /// <summary>A file in format 1, which every later release must read.</summary>
    private const string Sample = """
        runtests-baseline 1
        # With --baseline, a run fails on any miss that is not listed here. --save-baseline updates this file.
        tested Target: nginx 1.2
        needs proxy

        missed 3
          name name 3
          expected response status 200
              seen a
          expected response status 200
              seen b at 127.0.0.1:PORT

        passed 1
        passed 2:path=h2-h1
        end
        """;

    [Test]
    public void IsSortedWhateverTheOrderOfTheRun()
    {
        var instance = Passed(2) with { Test = Info(2) with { Id = new TestId(2, "path=h2-h1") } };
        var baseline = Baseline.Empty.With([Proxied(3, Miss("b at 127.0.0.1:40123"), Miss("a")), instance, Skipped(4), Passed(1)]);
        Assert.That(Text(baseline with { Tested = [("Target", "nginx 1.2")], NamedProxy = true }), Is.EqualTo(Sample));
    }

    [TestCase("\n")]
    [TestCase(" \r\n\n# a remark\n")]
    public void ReadsFormatOneAlsoAfterAnEditor(string lineEnd) => Assert.That(Text(Parse(Sample.Replace("\n", lineEnd))), Is.EqualTo(Sample));

    [TestCase("runtests-baseline 1", "{}", "b:1: this is not a baseline")]
    [TestCase("baseline 1", "baseline 2", "b:1: this baseline is in format 2")]
    [TestCase("passed 1", "<<<<<<< HEAD", "b:13: a line starts with")]
    [TestCase("passed 1", "passed 3", "b:13: test 3 is listed twice")]
    [TestCase("passed 1", "passed one", "b:13: 'one' is not a test")]
    [TestCase("seen a", "", "b:10: a 'seen' line must follow")]
    [TestCase("missed 3", "passed 3", "b:7: this line is out of place")]
    [TestCase("\nend", "", "b:14: the baseline is cut short")]
    public void ADamagedFileIsRefusedWithItsLine(string from, string to, string message) =>
        Assert.That(() => Parse(Sample.Replace(from, to)), Throws.TypeOf<UsageException>().With.Message.StartsWith(message));

    [Test]
    public void AnyMissIsKnownAgainAfterSavingAndLoading()
    {
        string[] pieces =
        [
            .. Enumerable.Range(0, 256).Select(code => $"{(char)code}"),
            .. Enumerable.Repeat<string[]>(["\n", " ", "\"", "...\"", "127.0.0.1:", "4000", "a/1.2", "bcdfgh"], 30).SelectMany(all => all),
        ];
        var random = new Random(1);
        var texts = Enumerable.Range(0, 5000).Select(_ => string.Concat(random.GetItems(pieces, random.Next(12))));
        Assert.That(texts.Where(seen => !IsKnownAgain(Proxied(1, Miss(seen)))), Is.Empty);

        static bool IsKnownAgain(TestResult result) =>
            BaselineJudge.Judge(result, Parse(Text(Baseline.Empty.With([result]))).Tests[result.Test.Id], false).IsRecorded();
    }

    [Test]
    public void SavingKeepsTheTestsThatTheRunLeftOut()
    {
        var saved = Parse(Sample).With([Passed(9), Skipped(3) with { Unchosen = true }, Skipped(1, "the target does not balance")]);
        Assert.That(string.Join(' ', saved.Tests.Keys.Order()), Is.EqualTo("2:path=h2-h1 3 9"));
    }

    private static Baseline Parse(string text) => BaselineFile.Parse(text.Split('\n'), "b");

    private static string Text(Baseline baseline) => string.Join('\n', BaselineFile.Lines(baseline));
}
