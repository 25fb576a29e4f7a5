using RunTests.Format;
using static RunTests.Tests.Support.TestText;

namespace RunTests.Tests.Format.Linting;

internal sealed class ConditionLinterTests
{
    [TestCase("%if METHOD=put", Severity.Error, "METHOD is never put")]
    [TestCase("%if !METHOD==PUT", Severity.Error, "METHOD is never =PUT")]
    [TestCase("%if METHOD=GET|PUT", Severity.Error, "METHOD is never GET|PUT")]
    [TestCase("%if METHOD = PUT", Severity.Error, "not a condition on the parameter METHOD")]
    [TestCase("%if METHOD!=GET", Severity.Error, "not a condition on the parameter METHOD")]
    [TestCase("%if %METHOD=GET", Severity.Error, "not a condition on the parameter METHOD")]
    [TestCase("%if METHOD", Severity.Error, "not a condition on the parameter METHOD")]
    [TestCase("%if METHOD=GET or METHOD=PUT", Severity.Error, "not a condition on the parameter METHOD")]
    [TestCase("%if METOHD=GET", Severity.Error, "did you mean METHOD?")]
    [TestCase("%if ftp\n%elif http", Severity.Error, "there is no %elif")]
    [TestCase("%if METHOD=POST", Severity.Warning, "METHOD is never POST")]
    [TestCase("%if SIZE=1", Severity.Warning, "there is no parameter SIZE")]
    [TestCase("%if brotly", Severity.Warning, "did you mean brotli?")]
    [TestCase("%if ftp && http", Severity.Warning, "ignored: && http")]
    [TestCase("%if ftp\n%else if http", Severity.Warning, "ignored: if http")]
    [TestCase("%if ftp\n%if !ftp", Severity.Warning, "nothing reaches this branch")]
    [TestCase("%if METHOD=GET\n%if METHOD=PUT", Severity.Warning, "nothing reaches this branch")]
    [TestCase("%if METHOD=GET\n%else\n%if METHOD=PUT\n%else", Severity.Warning, "nothing reaches this branch")]
    public void AConditionThatCannotWorkIsFoundAtItsLine(string lines, Severity severity, string words)
    {
        var text = With(lines);
        var found = Parse(text).Diagnostics.Single();
        Assert.That((found.Severity, found.Line), Is.EqualTo((severity, LineOf(text, lines) + lines.Count('\n'))));
        Assert.That($"{found.Message} {found.Hint}", Does.Contain(words));
    }

    [TestCase("%if METHOD=PUT\n%else")]
    [TestCase("%if !METHOD=PUT # a remark")]
    [TestCase("%if METHOD=GET\n%else\n%if METHOD=PUT")]
    [TestCase("%if !openssl\n%if wolfssl-5.9.2\n%if http-ipv6\n%if on")]
    public void ASoundConditionIsLeftAlone(string lines) => Assert.That(Parse(With(lines)).Diagnostics, Is.Empty);

    private static string With(string lines) => Test(
        verify: $"{Section("errorcode", "0")}{lines}\n{string.Concat(lines.Split("%if ").Skip(1).Select(_ => "%endif\n"))}",
        info: Section("params", "METHOD: GET PUT"));
}
