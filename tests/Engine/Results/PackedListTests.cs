using RunTests.Engine.Results;
using RunTests.Engine.Selection;
using RunTests.Format;

namespace RunTests.Tests.Engine.Results;

internal sealed class PackedListTests
{
    private const int Many = PackedList<int>.KeptWhole * 3;

    [Test]
    public void ResultsComeBackAsTheyWent()
    {
        var random = new Random(1);
        TimeSpan Time() => new(random.NextInt64(1L << random.Next(50)));
        var results = Infos(random).Select(info => new TestResult(info, (Verdict)random.Next(3))
        {
            Flags = $"{random.Next(3)}",
            Slot = random.Next(9),
            Ignored = random.Next(2) == 0,
            Warnings = random.Next(9) == 0 ? ["doubt"] : [],
            Timings = new(Time(), Time(), Time(), Time(), Time(), Time()),
            CommandCpuTime = Time(),
        }).ToList();
        var packed = ResultList.Of(results);
        Assert.That(packed[Many - 1], Is.Not.SameAs(results[^1]), "nothing was packed");
        Assert.That(packed.Select(result => (Text(result.Test), result with { Test = null })),
            Is.EqualTo(results.Select(result => (Text(result.Test), result with { Test = null }))));
    }

    [Test]
    public void APlanComesBackAsItWent()
    {
        var random = new Random(2);
        var tests = Infos(random).Select(info => new PlannedTest(
            info, Parameters.None.With("n", $"{random.Next(5)}"), new Pace(new(random.Next()), random.Next(2) == 0),
            random.Next(2) == 0)
        {
            Numbered = random.Next(2) == 0,
        }).ToList();
        static string Whole(PlannedTest test) => $"{test} {Text(test.Info)}".Replace(test.Info.ToString(), "");
        Assert.That(PlannedTest.List(tests).Select(Whole), Is.EqualTo(tests.Select(Whole)));
    }

    private static string Text(TestInfo test) => $"{test.Id}|{test.Name}|{string.Join('|', test.Keywords)}|{test.Path}";

    private static IEnumerable<TestInfo> Infos(Random random) =>
        Enumerable.Range(0, Many).Select(number => new TestInfo(
        new TestId(number, random.Next(3) == 0 ? "n=1" : ""),
        new string(random.GetItems<char>("ab \0\u00ff", number % 1000 == 500 ? 40_000 : random.Next(60))),
        random.GetItems(["HTTP", "FTP"], random.Next(3)),
        random.Next(9) == 0 ? "caf\u00e9.xml" : $"data/test{number}"));
}
