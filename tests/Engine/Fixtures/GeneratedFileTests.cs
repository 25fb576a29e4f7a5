using RunTests.Engine.Fixtures;
using RunTests.Tests.Support;

namespace RunTests.Tests.Engine.Fixtures;

internal sealed class GeneratedFileTests
{
    private const int Size = 200_001;

    [Test]
    public async Task Content_follows_from_the_name_and_does_not_repeat()
    {
        using var folder = new TempFolder();
        foreach (var name in new[] { "a/one", "b/one", "a/two" })
        {
            await FileGenerator.WriteAsync(folder[name], Size, default);
        }
        Assert.That(
            folder.Read("a/one"),
            Has.Length.EqualTo(Size).And.EqualTo(folder.Read("b/one")).And.Not.EqualTo(folder.Read("a/two")));
        Assert.That(
            folder.Read("a/one").Chunk(16).Select(piece => new string(piece)).Distinct().Count(),
            Is.EqualTo((Size / 16) + 1));
    }

    [TestCase(Size, -1, null)]
    [TestCase(Size, Size - 1, "they first differ at offset 200000; it has 200001 bytes and the original 200001")]
    [TestCase(Size - 1, -1, "it has 200000 bytes and the original 200001")]
    [TestCase(Size + 1, -1, "it has 200002 bytes and the original 200001")]
    [TestCase(0, -1, "it has 0 bytes and the original 200001")]
    public async Task A_difference_is_found_anywhere(int length, int changed, string difference)
    {
        using var folder = new TempFolder();
        var original = folder.Write("original", new string('x', Size));
        var copy = folder.Write(
            "copy", string.Concat(Enumerable.Range(0, length).Select(index => index == changed ? 'y' : 'x')));
        Assert.That(
            await IdenticalCheck.DifferenceAsync(new FileInfo(original), new FileInfo(copy), default),
            Is.EqualTo(difference));
    }
}
