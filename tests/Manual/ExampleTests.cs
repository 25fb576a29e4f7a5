using System.Text.RegularExpressions;
using RunTests.Engine.Client;
using RunTests.Tests.Support;

namespace RunTests.Tests.Manual;

/// <summary>Runs the manual's test files, and reads its command lines.</summary>
internal sealed class ExampleTests
{
    private static IEnumerable<TestCaseData> TestFiles() =>
        from page in Pages.Names
        from block in Pages.Blocks(page).Where(block => block.StartsWith("<testcase>")).Index()
        select new TestCaseData(block.Item).SetArgDisplayNames(page, $"{block.Index + 1}");

    private static IEnumerable<TestCaseData> Commands() =>
        from page in Pages.Names
        from block in Pages.Blocks(page)
        from Match command in Regex.Matches(
            block.Replace("\\\n", ""), @"(?:^|&& |run: |srcdir=\S+ )runtests( (?!\[)[^\n#]*)", RegexOptions.Multiline)
        let words = ShellWords.Split(
            "./runtests" + Regex.Replace(command.Groups[1].Value, @"\$\{\{.*?\}\}|\$\(?\w+\)?|\*", "0"))
        select new TestCaseData([words?.Skip(1).ToArray()]).SetArgDisplayNames(page, command.Groups[1].Value.Trim());

    [TestCaseSource(nameof(TestFiles))]
    public async Task A_test_file_is_free_of_mistakes_and_passes(string text)
    {
        using var folder = new TempFolder();
        folder.Write("data/test1", text);

        var lint = await CommandLine.RunAsync(folder, "--check");
        var target = Regex.Match(text, "<config target=\"(\\w+)\"").Groups[1];
        var run = await CommandLine.RunAsync(folder, target.Success ? ["-n", "--target", target.Value] : ["-n"]);

        Assert.That(lint.ExitCode, Is.Zero, lint.ToString());
        if ((target.Success || run.Output.Contains("SKIPPED")) && run.Output.Contains("package "))
        {
            Assert.Ignore("The example's server is not installed.");
        }
        Assert.That(run.ExitCode, Is.Zero, run.ToString());
        Assert.That(run.Output, Does.Contain("reported OK: 100%"));
    }

    [Test]
    public async Task The_failure_in_the_README_is_what_the_runner_prints()
    {
        var blocks = Pages.Blocks("README.md").ToList();
        using var folder = new TempFolder();
        folder.Write(
            "data/test1",
            blocks.Find(block => block.StartsWith("<testcase>")).Replace("\nColour: green", "\nColour: blue"));

        var run = await CommandLine.RunAsync(folder, "-n", "1");

        static string Steady(string text) =>
            Regex.Replace(text.Replace('\\', '/'), @"(127\.0\.0\.1:| curl/)[\w.-]*", "$1");
        Assert.That(Steady(run.Output), Does.Contain(Steady(blocks.Find(block => block.StartsWith("test 0001")))));
    }

    /// <summary>
    /// This reaches the commands in workflows and manifests too, which need a CI service or a cluster to run.
    /// </summary>
    [TestCaseSource(nameof(Commands))]
    public void A_command_line_is_understood(string[] arguments)
    {
        Assert.That(arguments, Is.Not.Null, "the line needs a shell");
        using var folder = new TempFolder();
        var history = folder.Write("durations", $"{RunTests.Runner.History.RunHistory.Signature}\nsuite any\n");
        arguments =
        [
            .. arguments.Select((word, index) => index > 0 && arguments[index - 1] == "--durations" ? history : word),
        ];

        var settings = RunTests.Runner.Cli.CommandLine.Parse(arguments);

        Assert.That(settings.Words.Where(word => word.StartsWith('-')), Is.Empty);
    }
}
