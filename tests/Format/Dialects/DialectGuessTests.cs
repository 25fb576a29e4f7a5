using RunTests.Format.Dialects;

namespace RunTests.Tests.Format.Dialects;

internal sealed class DialectGuessTests
{
    private const string Old = "-o log/out\n";

    [TestCase(Old, "8.0")]
    [TestCase("-o %LOGDIR/out\n<features>\nipv6\n</features>\n", "8.7")]
    [TestCase("<data crlf=\"yes\">\nHTTP/1.1 200 OK\nContent-Length: 3\n\nhi\n</data>\n", "8.16")]
    [TestCase("<data crlf=\"yes\">\nHTTP/1.1 200 OK\nContent-Length: 4\n\nhi\n</data>\n", null)]
    [TestCase("<data base64=\"yes\">\n", null)]
    [TestCase("<features>\ndebug\n</features>\n", null)]
    [TestCase("http://host/blog/1\n", null)]
    [TestCase("<data crlf=\"headers\">\n", null)]
    public void ASuiteIsOfTheNewestReleaseThatFits(string text, string release) =>
        Assert.That(
            Guess("no sign", text), Is.EqualTo(release is null ? Dialect.Unmarked : new Dialect(new Version(release))));

    [TestCase(2000, "<features>\n!hyper\n</features>\n", "8.11")]
    [TestCase(2000, "%LOGDIR %spc%\n", "8.17")]
    [TestCase(2000, "<?xml version=\"1.0\" encoding=\"US-ASCII\"?>\n%spc%\n", "8.17")]
    [TestCase(2000, "no sign", null)]
    [TestCase(20, "%LOGDIR %spc%\n", null)]
    public void OnlyALargeSuiteIsSearchedForRareSigns(int files, string last, string release)
    {
        var texts = Enumerable.Repeat("%LOGDIR", files - 1).Append(last);
        Assert.That(
            DialectGuess.ForSuite(files, most => texts.Take(most)),
            Is.EqualTo(release is null ? Dialect.Unmarked : new Dialect(new Version(release))));
    }

    [TestCase(2000, "lib")]
    [TestCase(20, null)]
    public void OnlyInALargeSuiteDoesTheKeywordLibtestImplyATool(int files, string prefix)
    {
        const string text = "<keywords>\nlibtest\n</keywords>\n";
        var dialect = DialectGuess.ForFile(text, DialectGuess.ForSuite(files, _ => [text]));
        Assert.That(dialect.ToolPrefix("libtest"), Is.EqualTo(prefix));
    }

    [Test]
    public void ANewFileInAnOldSuiteIsReadAsNew() =>
        Assert.That(DialectGuess.ForFile("<data crlf=\"headers\">\n", Guess(Old)).CrlfYesMeansHeaders, Is.False);

    [Test]
    public void AnOldFileInANewSuiteIsReadAsOld() =>
        Assert.That(DialectGuess.ForFile(Old, Dialect.Latest).LiteralLogFolder, Is.True);

    [Test]
    public void ASourceTreeNamesItsRelease() =>
        Assert.That(
            DialectGuess.FromVersionHeader("#define LIBCURL_VERSION \"8.9.1-DEV\"\n").Release,
            Is.EqualTo(new Version(8, 9, 1)));

    private static Dialect Guess(params string[] texts) => DialectGuess.ForSuite(texts.Length, _ => texts);
}
