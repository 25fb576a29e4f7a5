using System.Text.Json;
using RunTests.Tests.Support;

namespace RunTests.Tests.Proxy.Targets;

/// <summary>No bundled test is passed without the proxy's work.</summary>
[Parallelizable(ParallelScope.Children)]
internal sealed class IdleProxyTests
{
    [TestCase("502 %BACKENDS")]
    [TestCase("200 %BACKENDS")]
    [TestCase("400 %BACKENDS")]
    [TestCase("close %BACKENDS")]
    [TestCase("400")]
    public async Task A_program_that_forwards_nothing_stops_the_run_before_any_test_passes(string answer)
    {
        using var folder = new TempFolder();
        var run = await CommandLine.RunAsync(
            folder, "-a", "--target-wait=2", "--target-command", Command($"None {answer}"));
        Assert.That(run.ExitCode, Is.EqualTo(1), run.ToString());
        Assert.That(
            run.Output,
            Does.Contain("an ordinary request did not reach a backend").And.Contain("TESTDONE: 0 tests out of"));
    }

    /// <summary>A run goes on after a failed proof if the tests are named by number.</summary>
    [Test]
    public Task A_program_that_forwards_nothing_passes_no_test_that_is_named()
    {
        var files = Directory.GetFiles(
            Path.Join(CommandLine.Repository, "data", "proxy"), "test*", SearchOption.AllDirectories);
        return AssertAllFailAsync(
            "None 400 %BACKENDS", 400,
            ["--target-wait=1", .. files.Select(path => Path.GetFileName(path)["test".Length..])]);
    }

    [TestCase("First 502")]
    [TestCase("Own 502")]
    [TestCase("Own close")]
    [TestCase("Own 400")]
    public Task A_program_that_forwards_only_the_runners_requests_passes_no_test_of_a_bad_backend(string manner) =>
        AssertAllFailAsync($"{manner} %BACKENDS", 45, "malformed-responses", "backend-failures");

    /// <summary>The RFC allows the refusal of "chunked, chunked" any status.</summary>
    [Test]
    public async Task A_proxy_that_forwards_may_refuse_a_coding_with_500()
    {
        var outcomes = await RunAsync("Own 500 %BACKENDS", "--strict", "1439");
        Assert.That(outcomes, Is.EqualTo(new[] { ("1439", "passed") }));
    }

    [Test]
    public async Task A_proxy_that_keeps_the_absolute_form_is_seen_to_forward()
    {
        using var folder = new TempFolder();
        var run = await CommandLine.RunAsync(folder, "--target-command", Command("Garbled 502"), "1580");
        Assert.That(run.Output, Does.Contain("seen: the target is \"http://"));
    }

    private static string Command(string words) =>
        $"'{Path.Join(AppContext.BaseDirectory, "crude-proxy")}' %TARGETPORT {words}";

    private static async Task AssertAllFailAsync(string words, int least, params string[] arguments)
    {
        var outcomes = await RunAsync(words, arguments);
        Assert.That(outcomes.Where(test => test.Verdict is not ("failed" or "skipped")), Is.Empty);
        Assert.That(outcomes.Count(test => test.Verdict == "failed"), Is.AtLeast(least));
    }

    private static async Task<List<(string Id, string Verdict)>> RunAsync(string words, params string[] arguments)
    {
        using var folder = new TempFolder();
        await CommandLine.RunAsync(
            folder, ["-a", "-s", "-j4", "--json", "run.json", "--target-command", Command(words), .. arguments]);
        return
        [
            .. File.ReadLines(folder["run.json"])
                .Select(line => JsonElement.Parse(line))
                .Where(line => line.GetProperty("event").ValueEquals("test-finished"))
                .Select(line => ($"{line.GetProperty("id")}", $"{line.GetProperty("verdict")}")),
        ];
    }
}
