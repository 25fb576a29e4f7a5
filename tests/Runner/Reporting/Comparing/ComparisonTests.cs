using RunTests.Engine.Results;
using RunTests.Runner.Baselines;
using RunTests.Runner.Reporting.Comparing;
using RunTests.Runner.Reporting.Json;
using RunTests.Tests.Support;
using static RunTests.Tests.Runner.Reporting.SampleRun;

namespace RunTests.Tests.Runner.Reporting.Comparing;

internal sealed class ComparisonTests
{
    [Test]
    public void OfTwoRunsItSaysWhichWayEachTestWent() => Assert.That(
        Changes(
            [Proxied(1), Proxied(2, Miss("a")), Proxied(3, Miss("a")), Proxied(4, Miss("a")), Proxied(5), Proxied(6, Miss("a"))],
            [Proxied(1, Miss("a", Weight.Warning)), Proxied(2), Proxied(3, Miss("a"), Miss("b")), Proxied(4, Miss("b")), Skipped(5), Proxied(6, Miss("a"))]),
        Is.EqualTo("1 worse, 3 worse, 4 changed, 2 better, 5 not run by all"));

    [Test]
    public void OfMoreRunsItSaysWhereTheyDiffer() =>
        Assert.That(Changes([Proxied(1), Proxied(2)], [Proxied(1), Proxied(2)], [Proxied(1), Proxied(2, Miss("a"))]), Is.EqualTo("2 different"));

    [Test]
    public void ABaselineHidesNothing() => Assert.That(
        Changes([Proxied(1), Failed(2)], [BaselineJudge.Accept(Proxied(1, Miss("a"))), BaselineJudge.Accept(Failed(2))]), Is.EqualTo("1 worse"));

    [Test]
    public async Task TheCommandNamesEachTargetAndKeepsItsInputs()
    {
        using var folder = new TempFolder();
        Store(folder, "a.json", "nginx 1.2", Proxied(1));
        Store(folder, "b.json", "<script>x", Proxied(1, Miss("<script>x")));
        var overwriting = await CommandLine.RunAsync(folder, "--compare", "a.json", "b.json", "--html", "a.json");
        var run = await CommandLine.RunAsync(folder, "--compare", "a.json", "b.json", "--html", "c.html");
        Assert.That((overwriting.ExitCode, run.ExitCode), Is.EqualTo((2, 0)), run.ToString());
        Assert.That(run.Output, Does.Contain("Target: nginx 1.2").And.Contain("    B: <script>x\n").And.EndWith("COMPARED: 1 worse, 0 alike\n"));
        Assert.That(folder.Read("c.html"), Does.Contain("A: nginx 1.2").And.Not.Contain("<script>"));
    }

    private static StoredRun Store(TempFolder folder, string name, string target, params TestResult[] results) =>
        JsonReportReader.Read(folder.Write(name, Written(stream => new JsonReport(stream), Against(target, results))));

    private static string Changes(params TestResult[][] runs)
    {
        using var folder = new TempFolder();
        var comparison = new Comparison([.. runs.Select(results => Store(folder, "run.json", "x", results))]);
        return string.Join(", ", comparison.Differences.Select(test => $"{test.Test.Id} {test.Change}"));
    }
}
