using CsCheck;
using RunTests.Format;
using RunTests.Tests.Support;
using static RunTests.Tests.Support.TestText;

namespace RunTests.Tests.Format.Preprocessing;

internal sealed class PreprocessorTests
{
    private static readonly Dictionary<string, string> s_files = new()
    {
        ["two"] = "port %HTTPPORT\r\nend\n",
        ["unended"] = "start ",
        ["outer"] = "%includetext two%\n",
        ["cycle"] = "%includetext cycle%\n",
        ["pem"] = "noise\n-----BEGIN KEY-----\r\nAA\r\n-----END KEY-----\n-----BEGIN cut",
    };

    [TestCase("%TESTNUMBER0002:%HTTPPORT", "70002:8080\n")]
    [TestCase("100% %% %41", "100% %% %41\n")]
    [TestCase("%SP%TAB%CR%LT%GT%AMP", " \t\r<>&\n")]
    [TestCase("%hex[%00%ff%4 z]hex%", "\0\u00ff%4 z\n")]
    [TestCase("%b64[%HTTPPORT%00]b64%", "ODA4MAA=\n")]
    [TestCase("a%repeat[3 x %42%0a]%b%repeat[0 x c]%", "aB\nB\nB\nb\n")]
    [TestCase("%repeat[2 x %b64[a]b64%]%", "YQ==YQ==\n")]
    [TestCase("%days[1]", "%alternatives[1800086400,1800086460]\n")]
    [TestCase("%include two%", "port %HTTPPORT\r\nend\n")]
    [TestCase("%includetext outer%", "port 8080\nend\n")]
    [TestCase("%include unended%\n%include unended%\nrest", "start start rest\n")]
    [TestCase("%strippemfile[pem]strippemfile%", "-----BEGIN KEY-----\nAA\n-----END KEY-----\n")]
    [TestCase("%if on\na\n%else\nb\n%endif", "a\n")]
    [TestCase("%if !on\na\n%else\nb\n%endif", "b\n")]
    [TestCase("%if off\n%if on\na\n%else\nb\n%endif\n%include missing%\n%endif\nc", "c\n")]
    [TestCase("%iffy", "%iffy\n")]
    public void ALineExpands(string written, string expanded) =>
        Assert.That(Expand(written).Find("verify", "stdout").Text, Is.EqualTo(expanded));

    [TestCase("%if on", "%if is never closed")]
    [TestCase("%if", "%if has no condition")]
    [TestCase("%else", "%else has no %if")]
    [TestCase("%endif", "%endif has no %if")]
    [TestCase("%hex[%00", "%hex[ is never closed")]
    [TestCase("%repeat[many x a]%", "%repeat has no count")]
    [TestCase("%days[soon]", "%days needs a whole number")]
    [TestCase("%include missing%", "cannot include missing: no such file")]
    [TestCase("%includetext cycle%", "includes itself")]
    public void ABadLineIsAnErrorAtThatLine(string written, string words)
    {
        var error = Expand(written).Diagnostics.Single();
        Assert.That((error.Severity, error.Line, error.Source), Is.EqualTo((Severity.Error, 16, written + "\n")));
        Assert.That(error.Message, Does.Contain(words));
    }

    [Test]
    public void LineNumbersSurviveWhateverComesBefore() =>
        Gen.OneOfConst(
                "plain", "%repeat[5 x a%0a]%", "%include two%", "%include unended%\nrest", "%if off\na\nb\n%endif",
                "%if on\na\n%else\nb\n%endif").Array[0, 6]
            .ForAll(before =>
        {
            var text = Test(verify: Section("stdout", before) + Section("protocl"));
            Assert.That(
                Parse(text, files: s_files).Diagnostics.Single(found => found.Severity == Severity.Error).Line,
                Is.EqualTo(LineOf(text, "<protocl>")));
        });

    [Test]
    public void AnyBytesSurviveTheHexMacro() => ParserLaws.Bytes(0, 40).ForAll(bytes =>
        Assert.That(
            Expand($"%hex[{string.Concat(bytes.Select(c => $"%{(int)c:x2}"))}]hex%").Find("verify", "stdout").Text,
            Is.EqualTo(bytes + "\n")));

    [Test]
    public void NestedConditionsKeepALineOnlyWhenAllHold() =>
        Gen.Select(Gen.Bool, Gen.Bool, Gen.Bool).Array[1, 4].ForAll(levels =>
    {
        var written = levels.Aggregate("inner", (inner, level) =>
            "%if "
            + $"{(level.Item1 ? "!" : "")}{(level.Item2 ? "on" : "off")}\n{(level.Item3 ? "%else\n" : "")}{inner}\n%endif");
        Assert.That(
            Expand(written).Find("verify", "stdout").IsEmpty,
            Is.Not.EqualTo(levels.All(level => level.Item1 ^ level.Item2 ^ level.Item3)));
    });

    private static TestCase Expand(string written) => Parse(Test(verify: Section("stdout", written)), files: s_files);
}
