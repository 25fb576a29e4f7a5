using CsCheck;
using RunTests.Engine.Results;
using RunTests.Engine.Selection;

namespace RunTests.Tests.Engine.Selection;

internal sealed class SubsetTests
{
    private static readonly Dictionary<TestId, TimeSpan> s_none = [];

    [TestCase("3/3")]
    [TestCase("0/0")]
    [TestCase("-1/2")]
    [TestCase("1")]
    [TestCase("0/99999999999")]
    public void RefusesAPartThatCannotExist(string text) => Assert.That(Subset.Parse(text), Is.Null);

    [Test]
    public void PartsCoverTheSelectionOnceWhateverItsOrder() =>
        Gen.Select(Gen.Int[1, 60].Array[0, 40], Gen.Int[1, 7], Gen.Dictionary(Gen.Int[1, 60], Gen.Int[0, 900])[0, 20])
            .Sample(
            (numbers, count, times) =>
            {
                var tests = numbers.Select(number => new TestId(number)).ToList();
                var durations =
                    times.ToDictionary(pair => new TestId(pair.Key), pair => TimeSpan.FromMilliseconds(pair.Value));
                var parts = Enumerable.Range(0, count)
                    .Select(index => new Subset(index, count).Choose(tests.Shuffle(), durations)).ToList();
                return parts.SelectMany(part => part.Tests).Order().SequenceEqual(tests.Distinct().Order())
                    && parts.DistinctBy(part => part.Split).Count() == 1;
            },
            seed: "0N0XIzNsQ0O2", iter: 200, threads: 1);

    [Test]
    public void WithoutDurationsTestsAreDealtInTurn() =>
        Assert.That(new Subset(1, 3).Choose(Tests(7), s_none).Tests
            .Select(test => test.Number), Is.EquivalentTo([2, 5]));

    [Test]
    public void DurationsBalanceThePartsAndChangeTheDigest()
    {
        var durations = Tests(5).ToDictionary(test => test, test => TimeSpan.FromSeconds(test.Number == 3 ? 4 : 1));
        var part = new Subset(0, 2).Choose(Tests(5), durations);
        Assert.That(part.Tests, Is.EquivalentTo([new TestId(3)]));
        Assert.That(part.Split, Is.Not.EqualTo(new Subset(0, 2).Choose(Tests(5), s_none).Split));
    }

    private static IEnumerable<TestId> Tests(int count) =>
        Enumerable.Range(1, count).Select(number => new TestId(number));
}
