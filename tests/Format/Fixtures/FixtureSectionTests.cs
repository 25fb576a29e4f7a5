using CsCheck;
using RunTests.Format;
using RunTests.Format.Fixtures;
using RunTests.Tests.Support;

namespace RunTests.Tests.Format.Fixtures;

internal sealed class FixtureSectionTests
{
    [TestCase("5", 5_000)]
    [TestCase("5ms", 5)]
    [TestCase("2mi", 120_000)]
    [TestCase("1h", 3_600_000)]
    [TestCase("1d", 86_400_000)]
    [TestCase("25d", null)]
    [TestCase("5m", null)]
    [TestCase("ms", null)]
    public void Reads_a_duration(string text, int? milliseconds) =>
        Assert.That(Quantities.Duration(text)?.TotalMilliseconds, Is.EqualTo(milliseconds));

    [Test]
    public void A_range_is_many_files() =>
        Assert.That(
            GeneratedFile.In(Section("generate", "f[09-10].bin 2K")).Select(file => (file.Name, file.Size)),
            Is.EqualTo(new[] { ("f09.bin", 2048L), ("f10.bin", 2048L) }));

    [TestCase("a b[1-2]", "a b1,a b2")]
    [TestCase("a[1-2] b[3-4]", "a1 b3,a2 b4")]
    public void Copies_are_paired_with_originals(string line, string pairs) =>
        Assert.That(
            string.Join(',', FilePair.In(Section("identical", line)).Select(pair => $"{pair.Original} {pair.Copy}")),
            Is.EqualTo(pairs));

    [TestCase("generate", "file")]
    [TestCase("generate", "file 65G")]
    [TestCase("generate", "file[1-99999] 1")]
    [TestCase("identical", "alone")]
    [TestCase("identical", "a b[2-1]")]
    [TestCase("identical", "a[1-2] b[1-3]")]
    [TestCase("identical", "# only a comment")]
    [TestCase("control", "wait soon")]
    [TestCase("control", "explode httpd")]
    [TestCase("stats", "http_code = 200")]
    [TestCase("stats", "each http_code == 200")]
    [TestCase("stats", "each size_download < much")]
    [TestCase("stats", "transfer 0 http_code = 200")]
    [TestCase("stats", "transfers != many")]
    [TestCase("stats", "")]
    public void A_line_that_makes_no_sense_is_an_error(string name, string line) =>
        Assert.That(() => Validate(name, line), Throws.TypeOf<TestFormatException>());

    [Test]
    public void Any_line_is_read_or_refused()
    {
        var word = Gen.OneOf(
            Gen.OneOfConst("each", "sum", "transfer", "=", "<", "1", "9999999999G", "a[1-3]", "wait", "|"),
            ParserLaws.Bytes(0, 3));
        Gen.Select(Gen.OneOfConst("generate", "identical", "control", "stats"), word.Array[0, 5]).ForAll(sample =>
        {
            try
            {
                Validate(sample.Item1, string.Join(' ', sample.Item2));
            }
            catch (TestFormatException error)
            {
                Assert.That(error.Diagnostic.Hint, Does.StartWith("write "));
            }
        });
    }

    internal static Section Section(string name, string text) =>
        new("test1", "", Tag.Read($"<{name}>"), new SourceLine($"<{name}>", 1), SourceLine.Split(text));

    private static void Validate(string name, string text) =>
        TestText.Tables.Sections.Named(name).Single().Validate(Section(name, text));
}
