using RunTests.Engine.Selection;
using static RunTests.Tests.Support.TestText;

namespace RunTests.Tests.Engine.Selection;

internal sealed class PaceTests
{
    [TestCase("url", "", 0, false)]
    [TestCase("url --max-time 3", "", 1, true)]
    [TestCase("url", "DELAY CWD 4", 4, true)]
    [TestCase("url", "delay: 2000", 2, true)]
    [TestCase("url", "DELAY CWD 999999999", 30, true)]
    public void AFileTellsHowLongItWaits(string command, string script, int seconds, bool sensitive) => Assert.That(
        Pace.Of(Parse(Test(Section("command", command), reply: Section("servercmd", script)))),
        Is.EqualTo(new Pace(TimeSpan.FromSeconds(seconds), sensitive)));

    [TestCase("unittest", 100)]
    [TestCase("libtest", 100)]
    [TestCase("HTTP", 0)]
    public void AToolThatAKeywordImpliesGoesBeforeQuickTests(string keyword, int milliseconds) => Assert.That(
        Pace.Of(Parse(Test(keyword: keyword))).Expected, Is.EqualTo(TimeSpan.FromMilliseconds(milliseconds)));

    [TestCase(20, 0)]
    [TestCase(3000, 3000)]
    public void AMeasuredTimeReplacesTheGuessUnlessItIsNoise(int measured, int expected) => Assert.That(
        new Pace(TimeSpan.FromSeconds(9), Sensitive: true).Measured(TimeSpan.FromMilliseconds(measured)),
        Is.EqualTo(new Pace(TimeSpan.FromMilliseconds(expected), Sensitive: true)));
}
