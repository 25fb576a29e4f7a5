using CsCheck;
using RunTests.Engine.Diffing;
using RunTests.Format;

namespace RunTests.Tests.Engine.Diffing;

internal sealed class UnifiedDiffTests
{
    private const string Header = "--- check-expected\n+++ check-generated\n";

    [Test]
    public void MakesLineEndsAndControlBytesVisible() => Assert.That(
        Render("a\r\nb\n", "a\r\n\e\u00ff\u007f"),
        Is.EqualTo(Header + "@@ -1,2 +1,2 @@\n a[CR][LF]\n-b[LF]\n+%1b%ff%7f\n"));

    [Test]
    public void AnEmptySideHasAnEmptyRange() =>
        Assert.That(Render("", "a\n"), Is.EqualTo(Header + "@@ -0,0 +1 @@\n+a[LF]\n"));

    [Test]
    public void TextThatLooksLikeAnEscapeStillDiffers() =>
        Assert.That(Render("[CR]", "\r"), Does.EndWith("-[CR]\n+[CR]\n"));

    [Test]
    public void DistantChangesGetTheirOwnHunks()
    {
        var hunks = Render(Numbers(30), Numbers(30).Replace("\n10\n", "\n").Replace("\n25\n", "\n25\nx\n"))
            .Split('\n').Where(line => line.StartsWith('@'));
        Assert.That(hunks, Is.EqualTo(["@@ -7,7 +7,6 @@", "@@ -23,6 +22,7 @@"]));
    }

    [Test]
    public void AnInsertionInALongTextIsOneChange()
    {
        var changes = Render(Numbers(9000), "x\n" + Numbers(9000))
            .Split('\n').Skip(2).Where(line => line is ['+' or '-', ..]);
        Assert.That(changes, Is.EqualTo(["+x[LF]"]));
    }

    [TestCase('a')]
    [TestCase('\n')]
    public void OneWrongByteInAHugeTextIsShownWithItsOffset(char filler)
    {
        var expected = new byte[20_000_000];
        Array.Fill(expected, (byte)filler);
        var actual = expected.ToArray();
        actual[12_345_678] = (byte)'X';

        var diff = UnifiedDiff.Render(expected, actual);

        Assert.That(diff, Does.Contain("X").And.Contain("byte offset 12345678").And.Length.LessThan(1000));
    }

    [Test]
    public void OutputIsBounded() => Assert.That(
        Render(Numbers(600), Numbers(600).Replace("\n", "x\n")).Split('\n'),
        Has.Length.LessThan(UnifiedDiff.MaxOutputLines + 5));

    [Test]
    public void ShowsAChangeJustWhenThereIsOne()
    {
        var text = Gen.String[Gen.Char["ab\n\r\0"], 0, 12];
        Gen.Select(text, text).Sample(
            (expected, actual) =>
                Render(expected, actual).Split('\n')
                    .Skip(2).Any(line => line is ['+' or '-', ..]) == (expected != actual),
            seed: "0N0XIzNsQ0O2", iter: 1000, threads: 1);
    }

    private static string Numbers(int count) =>
        string.Concat(Enumerable.Range(1, count).Select(number => $"{number}\n"));

    private static string Render(string expected, string actual) =>
        UnifiedDiff.Render(Latin1.Bytes(expected), Latin1.Bytes(actual));
}
