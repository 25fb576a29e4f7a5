using System.Text;
using RunTests.Format;
using RunTests.Tests.Support;
using static RunTests.Tests.Support.TestText;

namespace RunTests.Tests.Format;

internal sealed class TestFileTests
{
    private static readonly string s_clean = Test(verify: Section("stdout", "ends in a space ", "", "last"));

    private static readonly Dictionary<string, byte[]> s_saved = new()
    {
        ["byte-order mark"] = [.. Encoding.UTF8.Preamble, .. Latin1.Bytes(s_clean)],
        ["CRLF"] = Latin1.Bytes(s_clean.Replace("\n", "\r\n")),
        ["CR"] = Latin1.Bytes(s_clean.Replace('\n', '\r')),
        ["a space after each line"] = Latin1.Bytes(s_clean.Replace("\n", " \n")),
        ["UTF-16 with CRLF"] = Encoding.Unicode.GetBytes("\uFEFF" + s_clean.Replace("\n", "\r\n")),
        ["UTF-16, big end first, unmarked"] = Encoding.BigEndianUnicode.GetBytes(s_clean),
        ["UTF-32"] = Encoding.UTF32.GetBytes("\uFEFF" + s_clean),
    };

    private static IEnumerable<string> Ways => s_saved.Keys;

    [TestCaseSource(nameof(Ways))]
    public void WhatSavingAddsIsTakenOff(string way) => Assert.That(Decode(s_saved[way]).Text, Is.EqualTo(s_clean));

    [TestCase("<testcase>\nHost: a\r\ncaf\u00e9 \u00ff\0\n")]
    [TestCase("<testcase> \nonly some \nend in spaces\n")]
    public void OtherBytesAreKept(string text) => Assert.That(Decode(Latin1.Bytes(text)).Text, Is.EqualTo(text));

    [Test]
    public void ALastNewlineIsNotNeeded() =>
        Assert.That(Parse(Decode(Latin1.Bytes(s_clean.TrimEnd())).Text).Diagnostics, Is.Empty);

    [Test]
    public void AConversionThatDoubledCarriageReturnsLosesNothing() =>
        Assert.That(
            Decode(Latin1.Bytes("<testcase>\r\nHost: a\r\r\n")),
            Has.Property("Text").EqualTo("<testcase>\nHost: a\r\n").And.Property("HadCrlf").False);

    [Test]
    public void WideTextOutsideAsciiIsRefusedAtItsLine() =>
        Assert.That(
            () => Decode(Encoding.Unicode.GetBytes("\uFEFF<testcase>\ncaf\u00e9\n")),
            Throws.Exception.Message.StartsWith("test7:2: error: the file is in UTF-16"));

    [TestCase("")]
    [TestCase("\u00ef\u00bb\u00bf \r\n")]
    public void AnEmptyFileIsRefused(string text) =>
        Assert.That(() => Decode(Latin1.Bytes(text)), Throws.Exception.Message.EndsWith("the file is empty"));

    [Test]
    public void AFileOverTheSizeLimitIsRefusedUnread()
    {
        using var folder = new TempFolder();
        using (var sparse = File.Create(folder["test7"]))
        {
            sparse.SetLength(Limits.FileSize + 1L);
        }
        Assert.That(
            () => TestFile.Load(7, folder["test7"]),
            Throws.TypeOf<TestFormatException>().With.Message.EndsWith("file size limit of 256 MiB"));
    }

    [Test]
    public void AFileOverTheLineLimitIsRefused() =>
        Assert.That(
            () => Decode(Latin1.Bytes("<testcase>" + new string('\n', Limits.Lines + 1))),
            Throws.Exception.Message.Contains($"limit of {Limits.Lines} lines"));

    private static TestFile Decode(byte[] bytes) => TestFile.Decode(7, "test7", bytes);
}
