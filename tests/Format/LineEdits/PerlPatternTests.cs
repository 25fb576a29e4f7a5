using RunTests.Format;
using RunTests.Format.LineEdits;

namespace RunTests.Tests.Format.LineEdits;

internal sealed class PerlPatternTests
{
    [TestCase(@"\w+", "caf\u00e9", "caf")]
    [TestCase(@"\s+", "\u00a0\u0085 \v", " \v")]
    [TestCase(@"\h+", "\n\t\u00a0", "\t\u00a0")]
    [TestCase(@"[^\W\d]+", "1a_\u00e9", "a_")]
    [TestCase(@"\bx", "\u00e9x", "x")]
    [TestCase("(?i)\u00e9a", "\u00c9A \u00e9A", "\u00e9A")]
    [TestCase("(?i:a)b", "AB Ab", "Ab")]
    [TestCase("(?i)[^a]", "aAb", "b")]
    [TestCase("a$", "a\n", "a")]
    [TestCase("a$", "a\r\n", null)]
    [TestCase(@"a\z", "a\n", null)]
    [TestCase("[[:upper:][:digit:]]+", "aB1\u00c9", "B1")]
    [TestCase("[[:^alpha:]]", "a-", "-")]
    [TestCase("[]a-]+", "x]-a", "]-a")]
    [TestCase(@"[\w-.]+", " a-b.c ", "a-b.c")]
    [TestCase("[a-z-[b]]", "b]", "b]")]
    [TestCase(@"\Qa.b\E+", "axb a.bb", "a.bb")]
    [TestCase("a++a", "aaa", null)]
    [TestCase("(ab){1,2}+c", "ababc", "ababc")]
    [TestCase(@"(?<first>a)(b)\2\k<first>", "abba", "abba")]
    [TestCase(@"a\Rb", "a\r\nb", "a\r\nb")]
    [TestCase(@"\_\<{x}", "_<{x}", "_<{x}")]
    [TestCase(@"\x{41}\0\cA\e", "A\0\u0001\e", "A\0\u0001\e")]
    public void MatchesBytesAsPerlDoes(string pattern, string text, string expected)
    {
        var match = PerlPattern.Compile(pattern)!.Match(text);
        Assert.That(match.Success ? match.Value : null, Is.EqualTo(expected));
    }

    [TestCase(@"\p{L}")]
    [TestCase("(a(?1)?b)")]
    [TestCase("(*FAIL)")]
    [TestCase("a{,3}")]
    [TestCase(@"\x{100}")]
    public void LeavesOtherPatternsToPerl(string pattern) => Assert.That(PerlPattern.Compile(pattern), Is.Null);

    [TestCase("a)", "has no (")]
    [TestCase("[a", "[ is not closed")]
    [TestCase("*a", "follows nothing")]
    [TestCase("a**", "follows another")]
    [TestCase("[z-a]", "runs backwards")]
    [TestCase("[[:letter:]]", "not a POSIX class")]
    [TestCase(@"(a)\2", "no group 2")]
    [TestCase(@"a\", "middle of an escape")]
    public void NamesTheFaultInAnInvalidPattern(string pattern, string cause) =>
        Assert.That(
            () => PerlPattern.Compile(pattern), Throws.TypeOf<LineEditException>().With.Message.Contains(cause));

    [Test]
    public void MatchingHasATimeLimit() =>
        Assert.That(PerlPattern.Compile("a")!.MatchTimeout, Is.EqualTo(Limits.PatternTime));
}
