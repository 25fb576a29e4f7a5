using CsCheck;
using RunTests.Runner.Install;
using RunTests.Tests.Support;
using static RunTests.Tests.Support.SampleSuite;
using static RunTests.Tests.Support.TestText;

namespace RunTests.Tests.Runner.Install;

[Platform(Exclude = "Win")]
[Parallelizable(ParallelScope.Children)]
internal sealed class DropInTests
{
    private const string Runner = "src/tests/runtests.pl";
    private const string Original = "#!/usr/bin/env perl\nprint \"the old runner\\n\";\n";

    [Test]
    public void Undoing_gives_back_the_same_bytes() =>
        Gen.Select(Gen.OneOfConst("", "#!perl", "#!perl\n", "#!perl\r\n"), Gen.String, Gen.String).ForAll(sample =>
        {
            var script = sample.Item1 + sample.Item2;
            var twice = Handover.Add(Handover.Add(script, ["/elsewhere"]), [sample.Item3]);
            Assert.That(twice, Does.Not.Contain("/elsewhere"));
            Assert.That(Handover.Remove(twice), Is.EqualTo(script));
        });

    [TestCase("src", "other", "")]
    [TestCase("src/tests", "other", "")]
    [TestCase("build", "Makefile", "abs_top_srcdir = /nowhere\ntop_srcdir = ../src\n")]
    [TestCase("build/tests/", "CMakeCache.txt", "CURL_SOURCE_DIR:STATIC=ROOT/src\r\n")]
    public void A_tree_leads_to_its_script(string named, string file, string content)
    {
        using var folder = Tree();
        folder.Write($"build/{file}", content.Replace("ROOT", folder.Path));
        Assert.That(CurlTree.FindScript(folder[named]), Is.EqualTo(folder[Runner]));
    }

    [Test]
    public async Task The_script_hands_over_its_flags_and_exit_code_until_that_is_undone()
    {
        Programs.Require("perl");
        using var folder = Tree();
        folder.Write("src/tests/data/test1", Test(Script("perl ../../src/tests/runtests.pl"), Section("stdout", "the old runner")));
        folder.Write("src/tests/data/test2", Failing);
        var run = await RunInShellAsync(folder, """
            touch -t 200101010000 src/tests/runtests.pl
            old=$(ls -l src/tests/runtests.pl; cksum src/tests/runtests.pl)
            "$0" --drop-in src; cd build/tests
            TFLAGS=1 perl ../../src/tests/runtests.pl -n '$TFLAGS'; echo "first $?"
            ../../src/tests/runtests.pl -n 2; echo "second $?"
            RUNTESTS_USE_PERL=1 perl ../../src/tests/runtests.pl | sed 's/^/asked: /'
            cd ../../src; "$0" --undo-drop-in; cd ..
            [ "$old" = "$(ls -l src/tests/runtests.pl; cksum src/tests/runtests.pl)" ] && echo same
            """);
        string[] lines = ["first 0", "second 1", "asked: the old runner", "same"];
        Assert.That(run.Output.Split('\n'), Is.SupersetOf(lines), run.ToString());
        Assert.That(run.Shown(), Is.EqualTo("1 2"));
    }

    [Test]
    public async Task A_runner_that_has_gone_is_an_error_that_names_it()
    {
        Programs.Require("perl");
        using var folder = Tree();
        const string gone = "/no \"such\" $place/@{[1]}\\";
        folder.Write(Runner, Handover.Add(Original, [gone]));
        var run = await RunInShellAsync(folder, $"perl {Runner}");
        Assert.That((run.ExitCode, run.Output), Is.EqualTo((2, "")));
        Assert.That(run.Error, Does.Contain($"cannot run {gone}: "));
    }

    [TestCase("--drop-in build", "is not a source or build tree of curl")]
    [TestCase("--drop-in none", "the folder none does not exist")]
    [TestCase("--drop-in src build", "takes one folder or none")]
    [TestCase("--undo-drop-in src", "was left as it is: the line '# End")]
    public async Task What_cannot_be_done_changes_nothing(string arguments, string said)
    {
        using var folder = Tree();
        var edited = Handover.Add(Original, ["/bin/true"]).Replace("# End", "# Edited");
        folder.Write(Runner, edited);
        var run = await CommandLine.RunAsync(folder, arguments.Split(' '));
        Assert.That((run.ExitCode, folder.Read(Runner)), Is.EqualTo((2, edited)));
        Assert.That(run.Error, Does.Contain(said));
    }

    private static TempFolder Tree()
    {
        var folder = new TempFolder();
        WriteProgram(folder, Runner, "");
        folder.Write(Runner, Original);
        Directory.CreateDirectory(folder["build/tests"]);
        return folder;
    }
}
