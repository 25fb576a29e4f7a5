using CsCheck;
using RunTests.Engine.Client;
using RunTests.Tests.Support;

namespace RunTests.Tests.Engine.Client;

internal sealed class ShellWordsTests
{
    [TestCase("./curl a | cat")]
    [TestCase("./curl \"$HOME\"")]
    [TestCase("./curl `date`")]
    [TestCase("./curl *.txt")]
    [TestCase("./curl ~ ")]
    [TestCase("./curl # remark")]
    [TestCase("./curl 'unclosed")]
    [TestCase("A=/b ./curl")]
    [TestCase("cd folder")]
    public void ALineThatDoesMoreThanQuoteNeedsAShell(string line) => Assert.That(ShellWords.Split(line), Is.Null);

    [Test]
    public void AQuotedWordSplitsBackToItself() =>
        ParserLaws.Bytes(0, 12).Select(word => word.Replace("\0", "")).ForAll(word =>
        Assert.That(ShellWords.Split($"./curl {ShellWords.Quote(word)}"), Is.EqualTo(["./curl", word])));

    [Test]
    [Platform(Exclude = "Win")]
    public async Task WordsAreThoseThatTheShellFinds()
    {
        var lines = new List<string>();
        Gen.OneOfConst(
            "a", "b=", " ", " ", "\t", "'", "'", "\"", "\"", "\\", "\\", "$", "#", "~", "*", "!", "\r", "\u00e9",
            "http://h/?[1]", ";").Array[1, 9]
            .ForAll(pieces => lines.Add("./curl " + string.Concat(pieces)), samples: 3000);
        lines.RemoveAll(line => ShellWords.Split(line) is null);

        using var folder = new TempFolder();
        folder.Write("script", string.Concat(lines.Select(line => $"printf '<%s>' {line}\necho\n")));
        var printed = (await SampleSuite.RunInShellAsync(folder, "/bin/sh script")).Output.Split('\n')[..^1];
        Assert.That(lines, Has.Count.GreaterThan(300));
        Assert.That(
            printed,
            Is.EqualTo(lines.Select(line => string.Concat(ShellWords.Split(line).Select(word => $"<{word}>")))));
    }
}
