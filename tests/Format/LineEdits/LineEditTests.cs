using CsCheck;
using RunTests.Format.LineEdits;

namespace RunTests.Tests.Format.LineEdits;

/// <summary>Each expected value is what perl makes of the same edit and line.</summary>
internal sealed class LineEditTests
{
    [TestCase("", "a\n", "a\n")]
    [TestCase("  # s/a/b/", "a\n", "a\n")]
    [TestCase("s/a/b/", "aa\n", "ba\n")]
    [TestCase("s/a/b/g;", "aa\n", "bb\n")]
    [TestCase("s/A/b/i # comment", "aa\n", "ba\n")]
    [TestCase(@"s/^(id=)\d+/${1}0/", "id=77\r\n", "id=0\r\n")]
    [TestCase(@"s/(a)(x)?(b)/$3$2\1<$&>/", "ab", "ba<ab>")]
    [TestCase(@"s/a/\t\x41\101\|\$\\/", "a", "\tAA|$\\")]
    [TestCase(@"s:\\:/:g", @"a\b\c", "a/b/c")]
    [TestCase(@"s/\//\//", "a/b", "a/b")]
    [TestCase(@"s|a\|b|x|g", "a|b", "x|x")]
    [TestCase(@"s{a{2}} <\>>", "aaa", ">a")]
    [TestCase(@"s(\(a\))(b)", "(a)", "b")]
    [TestCase("s'a'$1\\n'", "a", "$1\\n")]
    [TestCase("s#a#b#", "a", "b")]
    [TestCase("s/.*//", "text\r\n", "\n")]
    [TestCase("s/.*//s", "text\r\n", "")]
    [TestCase("s/$/!/", "a\n", "a!\n")]
    [TestCase("s/^/>/mg", "a\nb\n", ">a\n>b\n")]
    [TestCase("s/a*?/-/g", "ab", "---b-")]
    [TestCase("s/x*/-/g", "axb", "-a--b-")]
    [TestCase("s/ a \\s b # why/c/x", "a b", "c")]
    [TestCase("tr/a-c/A-C/", "abcd", "ABCd")]
    [TestCase("y/a-c/x/", "abcd", "xxxd")]
    [TestCase(@"tr/\r//d", "a\r\n", "a\n")]
    [TestCase("tr/a-z/_/cs", "a12b--c", "a_b_c")]
    [TestCase("$_ = '' if /drop/", "drop me\n", "")]
    [TestCase("$_ = '' if /drop/", "keep me\n", "keep me\n")]
    [TestCase("$_ = '' unless m{keep}", "drop me\n", "")]
    [TestCase("$_ = \"<$1>\\n\" if /(\\d+)/", "port 80\n", "<80>\n")]
    [TestCase("$_ = $1 if $_ =~ /(\\d+)/", "port 80\n", "80")]
    [TestCase("$_ = '' if(($_ !~ /a/) && ($_ !~ /b/))", "b\n", "b\n")]
    [TestCase("$_ = '' if(($_ !~ /a/) and ($_ !~ /b/))", "c\n", "")]
    [TestCase("$_ = '' if /a/ || /b/ && /c/", "a\n", "")]
    [TestCase("$_ = '' if not /a/ || /b/", "b\n", "b\n")]
    [TestCase("$_ = '' if !/a/ || /b/", "b\n", "")]
    [TestCase("s/^.*(?=note)// or $_ = ''", "a note\n", "note\n")]
    [TestCase("s/^.*(?=note)// or $_ = ''", "other\n", "")]
    [TestCase("s/a/b/; $_ =~ s/b/c/", "a", "c")]
    [TestCase("s/a/b/ if($some_runner_setting)", "a", "a")]
    public void EditsAsPerlDoes(string perl, string line, string expected) =>
        Assert.That(LineEdit.Parse(perl)?.Apply(line), Is.EqualTo(expected));

    [TestCase(@"s/(\d+)/$1 + 1/e")]
    [TestCase(@"s/(a)/\U$1/")]
    [TestCase("s/$name/b/")]
    [TestCase("s/a/user@host/")]
    [TestCase(@"s/a\Kb//")]
    [TestCase("s//b/")]
    [TestCase("$_ = lc $_")]
    [TestCase("$_ = '' if !$_ =~ /a/")]
    [TestCase("$_ = '' if $feature{'x'}")]
    [TestCase("$_ = join(',', sort split(/,/))")]
    [TestCase("sleep 1")]
    public void LeavesOtherFormsToPerl(string perl) => Assert.That(LineEdit.Parse(perl), Is.Null);

    [TestCase("s/a/b", "a closing / is missing")]
    [TestCase("s{a}{b", "a closing } is missing")]
    [TestCase("$_ = '' if /a", "not terminated")]
    [TestCase("$_ = 'a", "not terminated")]
    [TestCase("s/(a/b/", "a ( is not closed")]
    [TestCase("s/a/b/z", "'z' is not a flag")]
    [TestCase("tr/z-a//", "runs backwards")]
    public void RefusesWhatCannotCompile(string perl, string cause) =>
        Assert.That(() => LineEdit.Parse(perl), Throws.TypeOf<LineEditException>().With.Message.Contains(cause));

    [Test]
    public void DeepNestingIsLeftToPerl() =>
        Assert.That(LineEdit.Parse(new string('(', 50_000) + "/a/" + new string(')', 50_000)), Is.Null);

    [Test]
    public void RandomTextCompilesOrIsRefused()
    {
        var pieces = Gen.OneOfConst(
            "s/", "/", "tr/", "m", "$_", " = ", "'", "\"", " if ", " or ", "(", ")", "[", "]",
            "{", "}", "\\", "$1", "$", "a", "-",
            "*", "?", "+", "g", "x", "1", "!", "#", ";", "^", "(?", "<", ":", "\u00e9", "\0");
        pieces.Array[0, 14].Select(parts => string.Concat(parts))
            .Sample(RunsOrNamesItsFault, seed: "0N0XIzNsQ0O2", iter: 3000, threads: 1);
    }

    private static bool RunsOrNamesItsFault(string perl)
    {
        try
        {
            return LineEdit.Parse(perl) is not { } edit || edit.Apply("a-1\n").All(c => c <= byte.MaxValue);
        }
        catch (LineEditException refusal)
        {
            return refusal.Message.Length > 0;
        }
    }
}
