using RunTests.Format;
using RunTests.Format.Dialects;
using RunTests.Format.Loading;
using RunTests.Tests.Support;
using static RunTests.Tests.Support.SampleSuite;
using static RunTests.Tests.Support.TestText;

namespace RunTests.Tests.Format;

/// <summary>A large body means what it would as ordinary text, although it is not held so.</summary>
[Parallelizable(ParallelScope.Children)]
internal sealed class BulksTests
{
    private const string Head = "HTTP/1.1 200 OK\nConnection: close\n\n";

    [TestCase("data", "0123456789\n", true)]
    [TestCase("data", "<p>text</p>\n", true)]
    [TestCase("data crlf=\"headers\"", "plain words\n", true)]
    [TestCase("data crlf=\"headers\"", "endless ", true)]
    [TestCase("data crlf=\"yes\"", "ends in both\r\n", true)]
    [TestCase("data crlf=\"headers\"", "Like: a header\n", false)]
    [TestCase("data crlf=\"yes\"", "a line to convert\n", false)]
    [TestCase("data mode=\"text\"", "0123456789\n", false)]
    public void ABodyInTheFileIsWhatItWouldBeAsText(string tag, string unit, bool folded)
    {
        var text = Test(
            reply: Section(tag, $"{Head}{Times(unit)}%TESTNUMBER".Replace(" %T", " \n%T")),
            verify: Section("errorcode", "x"));
        using var folder = new TempFolder();
        var (carved, plain) = (Read(TestFile.Load(7, folder.Write("test7", text))), Parse(text));
        Assert.That(carved.Reply("data") == plain.Reply("data"), "the bytes differ");
        Assert.That(carved.Find("reply", "data").Compact.Length < Bulks.Least / 8, Is.EqualTo(folded));
        Assert.That(carved.Diagnostics.Single().Line, Is.EqualTo(plain.Diagnostics.Single().Line));
    }

    [TestCase("a")]
    [TestCase("ab\n")]
    [TestCase("a\nb")]
    public void ARepeatedOrIncludedBodyIsNotSpelledOut(string unit)
    {
        var body = Times(unit);
        var repeat = $"%repeat[{body.Length / unit.Length} x {unit.Replace("\n", "%0a")}]%";
        var test = Parse(
            Test(reply: Section("data", $"[{repeat}]", "%include a%", "!")), files: new() { ["a"] = body });
        Assert.That(test.Reply("data") == $"[{body}]\n{body}!\n", "the bytes differ");
        Assert.That(test.Find("reply", "data").Compact, Has.Length.LessThan(Bulks.Least / 8));
    }

    [Test]
    [Platform(Exclude = "Win")]
    public async Task EachCheckFindsADifferenceInALargeBody()
    {
        static string Body(int lines, string middle = "x") =>
            $"%repeat[{lines} x abcdefghi%0a]%{middle}%repeat[200000 x abcdefghi%0a]%end";
        static string Download(string expected) => Test(
            Get().Replace("<command", "<command option=\"no-include\""),
            reply: Section("data", $"HTTP/1.1 200 OK swsclose\n\n{Body(200_000)}") + Section("datacheck", expected));
        static string Copy(string check) => Test(Section("stdin", Body(200_000)) + Script("tee %LOGDIR/copy"), check);
        using var folder = Of(
            Download(Body(200_000)), Download(Body(200_000, "y")), Download(Body(200_000) + "\nmore"),
            Copy(Section("stdout", Body(200_000)) + Section("file name=\"%LOGDIR/copy\"", Body(200_000))),
            Copy(Section("stdout nonewline=\"yes\"", Body(200_000))),
            Copy(Section("file name=\"%LOGDIR/absent\"", Body(200_000))),
            Copy(Section("stripfile", "s/^x/y/") + Section("stdout", Body(200_000, "y"))));
        var run = await CommandLine.RunAsync(folder, "-n", "-a", "-j");
        Assert.That(run.Output, Does.Contain("These test cases failed: 2 3 5 6\n")
            .And.Contain("@@ -199998,7 +199998,7 @@").And.Contain("first difference is at byte offset 2000000;"));
    }

    private static string Times(string unit) =>
        string.Concat(Enumerable.Repeat(unit, (Bulks.Least * 5 / 4 / unit.Length) + 1));

    private static TestCase Read(TestFile file) =>
        new TestParser(file, Dialect.Latest, Tables.Sections, Parameters.None, _ => false)
            .Parse([new("TESTNUMBER", "7")], _ => [], TimeProvider.System, out _);
}
