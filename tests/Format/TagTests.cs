using CsCheck;
using RunTests.Format;
using RunTests.Tests.Support;

namespace RunTests.Tests.Format;

internal sealed class TagTests
{
    [TestCase("<data>\n", "data", false)]
    [TestCase(" \t<data1001> \r\n", "data1001", false)]
    [TestCase("</data>", "data", true)]
    public void ATagCountsAtTheStartOfALine(string line, string name, bool closes) =>
        Assert.That(
            Tag.Read(line),
            Has.Property("Name").EqualTo(name).And.Property("Closes").EqualTo(closes).And.Property("Leftover").Empty);

    [TestCase("text <data>")]
    [TestCase("< data>")]
    [TestCase("<1>")]
    [TestCase("<user@example.com>")]
    [TestCase("<?xml version=\"1.0\"?>")]
    [TestCase("<")]
    public void OtherLinesAreText(string line) => Assert.That(Tag.Read(line), Is.Null);

    [TestCase("<file name=\"a b>c\">", "a b>c")]
    [TestCase("<file name='say \"hi\"'>", "say \"hi\"")]
    [TestCase("<file name = plain>", "plain")]
    [TestCase("<file stray name=\"kept\">", "kept")]
    public void AnAttributeMayBeQuotedInAnyWay(string line, string value) =>
        Assert.That(Tag.Read(line).Attributes["name"], Is.EqualTo(value));

    [TestCase("<data nocheck>", "nocheck>")]
    [TestCase("<data>text", ">text")]
    [TestCase("<data crlf=\"yes\"", "(no closing >)")]
    public void WhatIsNoAttributeIsLeftOver(string line, string leftover) =>
        Assert.That(Tag.Read(line).Leftover, Is.EqualTo(leftover));

    [Test]
    public void AttributesSurviveBeingWritten() =>
        Gen.Dictionary(Gen.String[Gen.Char['a', 'z'], 1, 6], ParserLaws.Bytes(0, 12)
                .Select(value => value.Replace("\"", "").Replace("\n", "")))[0, 4]
            .ForAll(attributes =>
        {
            var tag = Tag.Read($"<data{string.Concat(attributes.Select(pair => $" {pair.Key}=\"{pair.Value}\""))}>\n");
            Assert.That(tag.Attributes, Is.EquivalentTo(attributes));
            Assert.That(tag.Leftover, Is.Empty);
        });
}
