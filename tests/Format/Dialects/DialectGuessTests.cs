using RunTests.Format.Dialects;

namespace RunTests.Tests.Format.Dialects;

internal sealed class DialectGuessTests
{
    private const string Old = "-o log/out\n";

    [TestCase(Old, "8.0")]
    [TestCase("-o %LOGDIR/out\n<features>\ndebug\n</features>\n", "8.7")]
    [TestCase("<data crlf=\"yes\">\nHTTP/1.1 200 OK\nContent-Length: 3\n\nhi\n</data>\n", "8.16")]
    [TestCase("<data crlf=\"yes\">\nHTTP/1.1 200 OK\nContent-Length: 4\n\nhi\n</data>\n", null)]
    [TestCase("http://host/blog/1\n", null)]
    [TestCase("<data crlf=\"headers\">\n", null)]
    public void ASuiteIsOfTheNewestReleaseThatFits(string text, string release) =>
        Assert.That(DialectGuess.ForSuite(["no sign", text]), Is.EqualTo(release is null ? Dialect.Latest : new Dialect(new Version(release))));

    [Test]
    public void ANewFileInAnOldSuiteIsReadAsNew() =>
        Assert.That(DialectGuess.ForFile("<data crlf=\"headers\">\n", DialectGuess.ForSuite([Old])).CrlfYesMeansHeaders, Is.False);

    [Test]
    public void AnOldFileInANewSuiteIsReadAsOld() => Assert.That(DialectGuess.ForFile(Old, Dialect.Latest).LiteralLogFolder, Is.True);

    [Test]
    public void ASourceTreeNamesItsRelease() =>
        Assert.That(DialectGuess.FromVersionHeader("#define LIBCURL_VERSION \"8.9.1-DEV\"\n").Release, Is.EqualTo(new Version(8, 9, 1)));
}
