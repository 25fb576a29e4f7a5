using RunTests.Proxy.Sockets;
using RunTests.Proxy.Torture;
using RunTests.Tests.Support;
using static RunTests.Tests.Support.TestText;

namespace RunTests.Tests.Proxy.Torture;

internal sealed class CutTorturerTests
{
    private const string Fault = "EndsContentAtCutLineEnd";

    private static readonly string s_test = Test(
        Section("server", "target") + Section("raw", "get /a"),
        Section("expect", "response body = ab"),
        Section("backend", "> HTTP/1.1 200 OK", "chunked 1 ab"),
        keyword: "proxy-suite");

    [Test]
    public async Task A_fault_that_only_one_cut_shows_is_found_and_named()
    {
        using var folder = SampleSuite.Of(s_test);
        Assert.That((await CommandLine.RunAsync(folder, TestProxy.CommandFlags(Fault))).ExitCode, Is.Zero);
        var run = await CommandLine.RunAsync(folder, ["-t", .. TestProxy.CommandFlags(Fault)]);
        Assert.That(
            run.Output, Does.Contain("1: torture FAILED").And.Contain("in test: the backend closes after 52 bytes")
            .And.Contain("the client got a whole response that the backend never finished"));

        var only = System.Text.RegularExpressions.Regex.Match(run.Output, "invoke with \"(-t[0-9]+)\"").Groups[1].Value;
        var again = await CommandLine.RunAsync(folder, [only, .. TestProxy.CommandFlags(Fault)]);
        var sound = await CommandLine.RunAsync(folder, [only, .. TestProxy.CommandFlags()]);
        Assert.That((again.ExitCode, sound.ExitCode), Is.EqualTo((1, 0)), sound.ToString());
    }

    [Test]
    public async Task A_request_that_was_cut_must_not_arrive_whole()
    {
        using var folder = SampleSuite.Of(Test(
            Section("server", "target") + Section("raw", "request POST /a", "body 0123456789", "read"),
            Section("expect", "exchange intact"), keyword: "proxy-suite"));
        var run = await CommandLine.RunAsync(folder, ["-t", .. TestProxy.CommandFlags("CompletesCutMessages")]);
        Assert.That(
            run.Output, Does.Contain("in test: the client closes after").And.Contain(
                "a backend got a whole request that the client never finished"));
    }

    [Test]
    public async Task A_sound_proxy_survives_a_shallow_torture()
    {
        using var folder = SampleSuite.Of(s_test);
        var run = await CommandLine.RunAsync(folder, ["-t", "--shallow=40", .. TestProxy.CommandFlags()]);
        Assert.That(run.ExitCode, Is.Zero, run.ToString());
        Assert.That(run.Output, Does.Contain("cuts found, but only make 40").And.Contain("torture OK"));
    }

    [Test]
    public void Large_content_is_cut_only_where_its_bytes_differ()
    {
        var offsets = CutPoint.All(3, 100_000)
            .Where(point => !point.AtClient && point.Kind == CutKind.Reset).Select(point => point.After).ToList();
        Assert.That(
            offsets,
            Is.Ordered.And.Unique.And.SupersetOf(new long[] { 0, 1023, 4096, 65537, 99_999 }).And.Count.LessThan(1100));
        Assert.That(CutPoint.All(3, 0), Has.Count.EqualTo(9));
    }
}
