using System.Diagnostics;
using System.Xml.Linq;
using RunTests.Runner.Cli;
using RunTests.Runner.Install;
using RunTests.Tests.Support;
using CommandLine = RunTests.Tests.Support.CommandLine;

namespace RunTests.Tests.Runner.Install;

[Parallelizable(ParallelScope.Children)]
internal sealed class GenerateTests
{
    private static IEnumerable<string> Names => FlagTable.Rows.SelectMany(flag => flag.Names);

    [Test]
    public void TheManualPageHasEveryFlagAndNoTextThatRoffTakesForARequest()
    {
        var page = ManualPage.Write(FlagTable.Groups);
        Assert.That(Names.Where(name => !page.Contains(name.Replace("-", @"\-"))), Is.Empty);
        Assert.That(
            page.Split('\n').Where(line => line is ['.' or '\'', ..]),
            Has.All.Match(@"^\.(TH|SH|SS|TP|PP|B|BR|RI|IR)\b"));
    }

    [Test]
    public void ZshGetsEveryFlagAndTheValuesThatAreKnown()
    {
        var script = ZshCompletion.Write(FlagTable.Groups);
        Assert.That(Names.Where(name => !script.Contains($"{name}[") && !script.Contains($"{name}=[")), Is.Empty);
        Assert.That(
            script,
            Does.StartWith("#compdef runtests").And.Contain(":KIND:{compadd -- man bash zsh fish notices}'").And.Contain(
                @"test'\''s"));
    }

    [Test]
    public void FishGetsEveryFlagAndTheValuesThatAreKnown()
    {
        var script = FishCompletion.Write(FlagTable.Groups);
        Assert.That(Names.Where(name => !script.Contains($" {name.TrimStart('-')} ")), Is.Empty);
        Assert.That(
            script, Does.Contain("-l generate -x -a 'man bash zsh fish notices'").And.Contain("-o am -d").And.Contain(
                @"test\'s"));
    }

    [TestCase("--gen", "--generate")]
    [TestCase("--generate z", "zsh")]
    [TestCase("--generate = f", "fish")]
    [TestCase("-o TESTD", "TESTDIR=")]
    [TestCase("-o TESTDIR = my", "my file")]
    [TestCase("-L my", "my file")]
    [TestCase("--timeout my", "")]
    [Platform(Exclude = "Win")]
    public async Task BashCompletes(string typed, string offered)
    {
        using var folder = new TempFolder();
        folder.Write("my file", "");
        var script =
            $"{BashCompletion.Write(FlagTable.Groups)}\nCOMP_WORDS=(runtests {typed}); "
            + $"COMP_CWORD={typed.Split(' ').Length}; _runtests; IFS=,; printf %s \"${{COMPREPLY[*]}}\"";
        var start = new ProcessStartInfo("bash", ["-c", script])
        {
            WorkingDirectory = folder.Path,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        Assert.That(await CommandLine.FinishAsync(Process.Start(start)), Is.EqualTo(new CommandResult(0, offered, "")));
    }

    [Test]
    public void TheNoticesNameEveryPackageThatTheProgramShipsWith()
    {
        var project = Path.Join(CommandLine.Repository, "runner", "RunTests.Runner.csproj");
        Assert.That(PackagesOf(project).Distinct().Where(name => !Notices.Text().Contains(name)), Is.Empty);
        Assert.That(PackagesOf(project), Does.Contain("Sprache"));

        static IEnumerable<string> PackagesOf(string project)
        {
            IEnumerable<string> Named(string kind) => XDocument.Load(project).Descendants(kind)
                .Select(item => item.Attribute("Include").Value);
            var others = Named("ProjectReference").Select(other => Path.Join(Path.GetDirectoryName(project), other));
            return Named("PackageReference").Concat(others.SelectMany(PackagesOf));
        }
    }

    [Test]
    public async Task TheCommandPrintsAKnownKindAndRefusesAnother()
    {
        using var folder = new TempFolder();
        Assert.That((await CommandLine.RunAsync(folder, "--generate", "man")).Output, Does.StartWith(".TH RUNTESTS 1"));
        var refused = await CommandLine.RunAsync(folder, "--generate", "csh");
        Assert.That(
            (refused.ExitCode, refused.Error.Trim()),
            Is.EqualTo((2, "runtests: --generate needs one of man, bash, zsh, fish, notices, not 'csh'")));
    }
}
