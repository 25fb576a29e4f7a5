using RunTests.Runner.Reporting.Ci;
using static RunTests.Tests.Runner.Reporting.SampleRun;

namespace RunTests.Tests.Runner.Reporting.Ci;

internal sealed class GitHubAnnotationsTests
{
    [Test]
    public void AnnotatesFailuresAndFlakyTestsOnOneLineEach()
    {
        var output = new StringWriter();
        new GitHubAnnotations(output, Environment.CurrentDirectory).Play(
            Events(
                Passed(1), Failed(2, "output (a,b)", "100%\n::error::x\n"), Passed(3) with { Attempt = 2 },
                Failed(4) with { Ignored = true }));
        Assert.That(output.ToString(), Is.EqualTo("""
            ::error file=data/test2,line=9,title=test 2%3A output (a%2Cb) FAILED::name 2%0Adata/test2:9: error: it does not hold%0A100%25%0A::error::x%0Arepeat with: runtests 2
            ::warning file=data/test3,line=1,title=test 3 is flaky::name 3%0Apassed on attempt 2

            """));
    }
}
