using System.Text.RegularExpressions;
using RunTests.Engine.Client;
using RunTests.Tests.Support;

namespace RunTests.Tests.Manual;

/// <summary>Runs as much of the action and the CI examples as can be run without a CI service.</summary>
[Platform(Exclude = "Win")]
[Parallelizable(ParallelScope.Children)]
internal sealed class CiExampleTests
{
    private const string Command = "./my-proxy %TARGETPORT %BACKENDS";

    [Test]
    public async Task The_action_fails_on_a_new_miss_and_still_writes_its_summary()
    {
        using var reader = new Reader("--DropsQuery", "--PutBecomesPost");
        reader.Folder.Write("step.sh", Pages.Read("action.yml").Split("run: |\n")[^1]);
        reader.Folder.Write("data/test1", "hides the bundled suite");

        var run = await reader.TypeAsync($"""
            runtests --bundled --target-command '{Command}' --save-baseline known 1034 >/dev/null
            sed -i.old '/^  expected/d; /^      seen/d' known
            export INPUT_TARGET_COMMAND='{Command}' INPUT_BASELINE=known INPUT_REPORTS='my reports' GITHUB_STEP_SUMMARY=summary
            INPUT_ARGS='1004 1034 --filter "not name:$HOME"' bash --noprofile --norc -eo pipefail step.sh
            """);

        Assert.That(run.ExitCode, Is.EqualTo(1), run.ToString());
        Assert.That(
            reader.Folder.Read("summary"),
            Does.Contain("The run failed").And.Contain("worse: 1034").And.Contain("new: "));
        Assert.That(Directory.GetFiles(reader.Folder["my reports"]), Has.Length.EqualTo(4));
    }

    [Test]
    public async Task The_GitLab_job_passes_against_its_baseline()
    {
        using var reader = new Reader("--DropsQuery");
        var job = Pages.Blocks("docs/CI.md", "yaml").Single(block => block.StartsWith("stages:"));
        var script = Regex.Match(job, @">-\n(.*?)\n  artifacts", RegexOptions.Singleline).Groups[1].Value.Replace(
            '\n', ' ');

        var run = await reader.TypeAsync(
            $"runtests --target-command '{Command}' --save-baseline proxy.baseline 1034\n{script} 1034");

        Assert.That(run.ExitCode, Is.Zero, run.ToString());
        Assert.That(reader.Folder.Read("junit.xml"), Does.Contain("in the baseline"));
    }

    [Test]
    public async Task The_workflow_passes_actionlint()
    {
        if (ToolBox.InPath("actionlint") is null)
        {
            Assert.Ignore("actionlint is not installed.");
        }
        using var reader = new Reader();
        var workflow = Pages.Blocks("docs/CI.md", "yaml").Single(block => block.StartsWith("name:"));

        // Only for an action in the same repository does actionlint check the inputs.
        reader.Folder.Write(".github/workflows/proxy.yml", workflow.Replace("OWNER/runtests@main", "./"));
        reader.Folder.Write("action.yml", Pages.Read("action.yml"));
        var run = await reader.TypeAsync("mkdir .git && actionlint");

        Assert.That((run.ExitCode, run.Output), Is.EqualTo((0, "")), run.ToString());
    }
}
