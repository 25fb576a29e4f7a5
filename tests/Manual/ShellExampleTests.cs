using System.Diagnostics;
using System.Text.RegularExpressions;
using RunTests.Engine.Client;
using RunTests.Tests.Support;

namespace RunTests.Tests.Manual;

/// <summary>Types the manual's commands into a shell. Lines that build or install something are left out.</summary>
[Platform(Exclude = "Win")]
[Parallelizable(ParallelScope.Children)]
internal sealed class ShellExampleTests
{
    /// <summary>
    /// A plain test, two for proxies and one for a real server, so that each example has something to select.
    /// </summary>
    private static readonly int[] s_suite = [1, 1000, 1101, 2010];

    private static readonly string[] s_otherPrograms = ["parallel", "jq", "nginx"];

    private static IEnumerable<TestCaseData> Scripts() =>
        from page in Pages.Names.Where(page => page != TutorialTests.Page)
        from block in Pages.Blocks(page, "sh").Index()
        let lines = Regex.Matches(
                block.Item, @"^(?:cd \S+ && )?(?:srcdir=\S+ )?((?:runtests|seq|jq) .*)", RegexOptions.Multiline)
            .Select(line => line.Groups[1].Value).ToList()
        where lines.Count > 0
        select new TestCaseData(string.Join('\n', lines)).SetArgDisplayNames(page, $"{block.Index + 1}");

    [TestCaseSource(nameof(Scripts))]
    public async Task A_block_of_commands_succeeds(string script)
    {
        using var folder = new TempFolder();
        if (!script.Contains("--init"))
        {
            Array.ForEach(s_suite, test => folder.Write($"data/test{test}", Bundled(test)));
        }

        var run = await TypeAsync(
            folder, script.Contains("run.json") ? $"runtests -n 1 --json run.json\n{script}" : script);

        Assert.That((run.ExitCode, run.Error), Is.EqualTo((0, "")), run.ToString());
        Assert.That(run.Output, Does.Contain("reported OK: 100%"));
    }

    [TestCase("docs/SETTINGS.md", "-L example -l", "test 0001")]
    public async Task A_profile_or_settings_file_works(string page, string arguments, string said)
    {
        using var folder = new TempFolder();
        var text = Pages.Blocks(page).Single(block => block.StartsWith("format: "));
        folder.Write("example", text);

        var run = await TypeAsync(folder, $"runtests {arguments}", alsoNeeded: text);

        Assert.That(run.ExitCode, Is.Zero, run.ToString());
        Assert.That(run.Output, Does.Contain(said));
    }

    private static string Bundled(int test) => File.ReadAllText(Directory
        .EnumerateFiles(Path.Join(CommandLine.Repository, "data"), $"test{test}", SearchOption.AllDirectories)
        .Single(path => !path.Contains("/data/init/")));

    private static Task<CommandResult> TypeAsync(TempFolder folder, string script, string alsoNeeded = "")
    {
        if (s_otherPrograms
            .FirstOrDefault(name => (script + alsoNeeded).Contains(name) && ToolBox.InPath(name, "/usr/sbin") is null)
                is { } missing)
        {
            Assert.Ignore($"{missing} is not installed.");
        }
        Directory.CreateDirectory(folder["bin"]);
        File.CreateSymbolicLink(folder["bin/runtests"], CommandLine.Program);
        File.CreateSymbolicLink(folder["bin/my-proxy"], Path.Join(AppContext.BaseDirectory, "faulty-proxy"));
        var start = CommandLine.Describe(folder, "-ec", script);
        (start.FileName, start.Environment["PATH"], start.Environment["PARALLEL_HOME"]) =
            ("/bin/sh", $"{folder["bin"]}:{start.Environment["PATH"]}", folder.Path);
        return CommandLine.FinishAsync(Process.Start(start));
    }
}
