using CsCheck;
using RunTests.Engine.Suites;
using RunTests.Format;
using RunTests.Format.Dialects;
using RunTests.Format.Loading;
using RunTests.Tests.Support;
using static RunTests.Tests.Support.TestText;

namespace RunTests.Tests.Format;

/// <summary>Damaged and oversized files. The large ones would take hours if any step took quadratic time.</summary>
[Parallelizable(ParallelScope.Children)]
internal sealed class HostileFileTests
{
    private const int Many = 200_000;

    private static readonly string[] s_splinters =
        [
            "\n", "\r", "<", ">", "\"", "%", "\0", "\u00ff", "</", "<!--", "-->", "%if on\n", "%else\n", "%endif\n",
            "%hex[", "]%", "%repeat[9 x ", "%include ", "<verify>\n", "</client>\n", " hex=\"yes\"", "<params>\n",
            "99999999999",
        ];

    [TestCase("<unknown>\n", "slips")]
    [TestCase("<data1>\n", "slips")]
    [TestCase("<size>\n1\n</size>\n", "slips")]
    [TestCase("<data#>\n</data#>\n", "10000 sections")]
    [TestCase("<!--\n", "slips")]
    [TestCase("%if on\n", "limit of 64")]
    public void EndlessStructureMeetsALimit(string unit, string limit) =>
        AssertRefused(Test(reply: Repeat(unit)), limit);

    [TestCase("%repeat[99999999999999999999 x a]%", "expansion limit of 512 MiB")]
    [TestCase("%repeat[5000001 x <data%0a]%", "limit of 5000000 lines")]
    [TestCase("%includetext 0%", "expansion limit of 512 MiB")]
    public void GrowthMeetsALimit(string line, string limit)
    {
        const int depth = 40;
        var doubling = Enumerable.Range(0, depth + 1).ToDictionary(level =>
            $"{level}", level => level == depth ? "" : $"%includetext {level + 1}%\n%includetext {level + 1}%\n");
        AssertRefused(Test(reply: Section("data", line)), limit, doubling);
    }

    [Test]
    public void ABodyOfMillionsOfShortLinesIsRead() =>
        Assert.That(
            Parse(Test(reply: Section("data", "%repeat[6000000 x %0a]%"))).Reply("data"),
            Has.Length.EqualTo(6_000_001));

    [Test]
    public void ManyCommentsThatShareAnEndAreRead() =>
        Assert.That(
            Parse(Test(reply: Repeat("<!--\n") + Section("data", "x") + "-->\n")).Reply("data"), Is.EqualTo("x\n"));

    [Test]
    public void ManyIncludesThatRunOnAreRead() => Assert.That(
        Parse(
                Test(reply: Section("data", Repeat("%include a%\n", Many / 4))),
                files: new() { ["a"] = new string('a', 100) })
            .Reply("data"),
        Has.Length.EqualTo((Many / 4 * 100) + 1));

    [Test]
    public void ManyUnendedKeysAreRead() =>
        Assert.That(
            Parse(
                    Test(reply: Section("data", "%strippemfile[a]strippemfile%")),
                    files: new() { ["a"] = Repeat("-----BEGIN \n") })
                .Reply("data"), Is.EqualTo("\n"));

    [Test]
    public void ManyUnendedRepliesAreGuessed() =>
        Assert.That(
            DialectGuess.ForFile(Repeat("<data crlf=\"yes\">\n") + Repeat("<data "), Dialect.Latest),
            Is.EqualTo(Dialect.Latest));

    [TestCase('a')]
    [TestCase(' ')]
    public void AVeryLongTagIsRead(char filler) =>
        Assert.That(
            Parse(Test(reply: Section($"data {new string(filler, Many)}", "x"))).Reply("data"), Is.EqualTo("x\n"));

    [Test]
    public void DamageToARealFileGivesFindingsAndNothingElse()
    {
        var files = FolderList.Tests(Path.Join(CommandLine.Repository, "data")).Values.Order()
            .Select(path => Latin1.Text(File.ReadAllBytes(path))).ToArray();
        var edit = Gen.Select(Gen.Double.Unit, Gen.Int[0, 30], Gen.OneOfConst(s_splinters));
        Gen.Select(Gen.OneOfConst(files), edit.Array[1, 4], (file, edits) => edits.Aggregate(file, Splice))
            .ForAll(text =>
        {
            var lastLine = text.Count(c => c is '\n' or '\r') + 1;
            Assert.That(
                Findings(text).Where(found => found.Line > lastLine || found.Render().First().Length == 0), Is.Empty);
        }, samples: 1500);
    }

    private static string Splice(string text, (double Where, int Removed, string Added) edit)
    {
        var start = (int)(edit.Where * text.Length);
        return text[..start] + edit.Added + text[Math.Min(start + edit.Removed, text.Length)..];
    }

    private static IReadOnlyList<Diagnostic> Findings(string text)
    {
        try
        {
            var file = TestFile.Decode(7, "test7", Latin1.Bytes(text));
            _ = ParameterReader.Instances(file);
            var test = Parse(file.Text, DialectGuess.ForFile(file.Text, Dialect.Latest));
            _ = test.Sections.Sum(section => section.Text.Length);
            return test.Diagnostics;
        }
        catch (TestFormatException error)
        {
            return [error.Diagnostic];
        }
    }

    private static string Repeat(string unit, int times = Many) =>
        string.Concat(Enumerable.Range(1, times).Select(number => unit.Replace("#", $"{number}")));

    private static void AssertRefused(string text, string limit, Dictionary<string, string> files = null) =>
        Assert.That(
            Parse(text, files: files).Diagnostics.Where(found => found.Severity == Severity.Error)
                .Select(found => found.Message), Has.Some.Contains(limit));
}
