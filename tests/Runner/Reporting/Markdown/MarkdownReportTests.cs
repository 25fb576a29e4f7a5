using RunTests.Runner.Baselines;
using RunTests.Runner.Reporting.Markdown;
using static RunTests.Tests.Runner.Reporting.SampleRun;

namespace RunTests.Tests.Runner.Reporting.Markdown;

internal sealed class MarkdownReportTests
{
    [Test]
    public void NamesTheTargetAndKeepsAPeersTextInCode() => Assert.That(
        Written(
            stream => new MarkdownReport(stream),
            Against("nginx 1.2", Proxied(1, Miss("`` @all\n# <b>")), BaselineJudge.Accept(Proxied(2, Miss("known"))))),
        Does.StartWith("## The run failed\n\n2 failures (1 in the baseline), 0 warnings").And.Contain("- `Target: nginx 1.2`\n")
            .And.Contain("  - seen: ``` `` @all # <b> ```\n").And.Contain("| `methods` | `0/2 2F` |").And.Not.Contain("`known`"));
}
