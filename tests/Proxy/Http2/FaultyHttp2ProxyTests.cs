using System.Diagnostics;
using System.Text.Json;
using System.Text.RegularExpressions;
using RunTests.FaultyHttp2Proxy;
using RunTests.Tests.Support;

namespace RunTests.Tests.Proxy.Http2;

/// <summary>
/// The tests of HTTP/2 and gRPC against a proxy whose faults are known: they must accuse each, and nothing else.
/// </summary>
internal sealed class FaultyHttp2ProxyTests
{
    private static readonly Dictionary<Fault, int> s_failing = new()
    {
        [Fault.IgnoresTableSize] = 3145,
        [Fault.LeavesPaddingOutOfWindows] = 3173,
        [Fault.KeepsCancellationToItself] = 3426,
        [Fault.DiscardsResponseBeforeReset] = 3406,
        [Fault.LeavesCookiesSplit] = 3263,
        [Fault.JoinsCookiesWithCommas] = 3264,
        [Fault.ForwardsKeepAlive] = 3287,
        [Fault.ForwardsConnection] = 3286,
        [Fault.ForwardsProxyConnection] = 3288,
        [Fault.DropsTe] = 3401,
        [Fault.DropsTrailers] = 3400,
        [Fault.ForwardsOnlyAnnouncedTrailers] = 3403,
        [Fault.SplitsTrailersOnly] = 3405,
        [Fault.ResetsWhileDataIsHeldBack] = 3422,
        [Fault.TakesPaddingForContent] = 3052,
        [Fault.IgnoresSmallerWindow] = 3166,
        [Fault.AnswersPingAcknowledgement] = 3073,
        [Fault.RejectsUnknownFrames] = 3006,
        [Fault.IgnoresZeroIncrement] = 3156,
        [Fault.IgnoresFramesInsideBlocks] = 3099,
        [Fault.IgnoresDataOnStreamZero] = 3054,
        [Fault.AcceptsAnyFieldValue] = 3222,
        [Fault.AcceptsAnyLength] = 3241,
        [Fault.EndsCutRequests] = 3355,
        [Fault.EndsCutResponses] = 3303,
        [Fault.CallsFailuresRefused] = 3306,
    };

    // Each fault is on for its own test only, so that one run tries them all.
    private static readonly Lazy<Task<CommandResult>> s_faultyRun = new(() => RunAsync(
        Profile(string.Join(' ', s_failing.Select(pair => $"{pair.Key}@{pair.Value}"))),
        ["--target-wait=4", .. s_failing.Values.Select(test => $"{test}")]));

    private static string Proxy => Path.Join(AppContext.BaseDirectory, "faulty-http2-proxy");

    [Test]
    public async Task A_sound_proxy_passes_without_a_warning()
    {
        var run = await RunAsync(Profile(""), "--strict", "--min=355", "--target-wait=60", "http2", "grpc");
        Assert.That(run.ExitCode, Is.Zero, run.ToString());
    }

    [Test]
    public async Task A_fault_is_found([Values] Fault fault) =>
        Assert.That((await s_faultyRun.Value).Output, Does.Contain($"{s_failing[fault]}: expect FAILED"));

    [Test]
    public async Task A_failure_shows_decoded_frames_of_both_sides()
    {
        var pattern = @"3401: expect FAILED.*?client sent:.*?HEADERS stream=1 END_HEADERS.*?te: trailers.*?backend h2c got:.*?:path: /test";
        Assert.That(Regex.IsMatch((await s_faultyRun.Value).Output, pattern, RegexOptions.Singleline));
    }

    [Test]
    public async Task A_test_runs_on_each_path_that_it_suits_and_keeps_its_own_id()
    {
        var run = await RunAsync(Profile(""), "--paths", "--target-wait=60", "1000", "1237", "1164");
        var ids = Regex.Matches(run.Output, @"^test (\d+)\.\.\.\[.*?( \(path=\S+\))?\]$", RegexOptions.Multiline)
            .Select(match => $"{match.Groups[1]}{match.Groups[2]}");
        string[] paths = ["", " (path=h2-h1)", " (path=h1-h2)", " (path=h2-h2)"];
        Assert.That(ids, Is.EquivalentTo(
            [.. paths.SelectMany(path => new[] { $"1000{path}", $"1237{path}" }), "1164", $"1164{paths[1]}"]));
        Assert.That(run.ExitCode, Is.Zero, run.ToString());
    }

    [Test]
    public async Task Exploring_in_http2_finds_only_that_the_proxy_ignores_max_forwards()
    {
        var run = await RunAsync(Profile(""), "--explore=100", "--seed=1", "--target-wait=60", "1:path=h2-h2");
        Assert.That(run.Output, Does.Contain("explored 100 exchanges").And.Contain("with Max-Forwards with OPTIONS"));
        Assert.That(Regex.Count(run.Output, " shows it$", RegexOptions.Multiline), Is.EqualTo(1));
    }

    [Test]
    public async Task The_script_of_a_miss_plays_its_frames_without_the_runner()
    {
        using var folder = new TempFolder();
        var python = Programs.Require("python3");
        await RunAsync(Profile("DropsTe@3401"), "--json", folder["run.json"], "3401");
        using var result =
            JsonDocument.Parse(File.ReadLines(folder["run.json"]).Single(line => line.Contains("\"reproducer\"")));
        var script = folder.Write("confirm.py", result.RootElement.GetProperty("reproducer").GetString());

        var (front, back) = ($"{Programs.FreePort()}", $"{Programs.FreePort()}");
        using var proxy = Process.Start(Proxy, [front, "h2", "h2", $"127.0.0.1:{back}"]);
        try
        {
            await DirectClient.AwaitServerAsync(proxy, int.Parse(front));
            var run = await Programs.RunAsync(python, script, front, back);
            Assert.That(run.Output, Does.Match("(?s)backend got HEADERS.*client got DATA .*?pong"), run.ToString());
        }
        finally
        {
            proxy.Kill();
        }
    }

    [TestCase("h1 h2", "1164", "does not speak HTTP/1.1 to backends", "1000")]
    [TestCase("h2 h1", "1000", "does not accept HTTP/1.1 from clients", "1000:path=h2-h1")]
    [TestCase("h1 h1", "3000", "does not accept HTTP/2 from clients", "1000")]
    [TestCase("h2 h2", "1000", "does not accept HTTP/1.1 from clients", "3400")]
    public async Task The_versions_of_a_command_are_found_by_trying(
        string versions, string skipped, string reason, string passed)
    {
        using var folder = new TempFolder();
        var run = await CommandLine.RunAsync(
            folder, "-a", "--target-wait=60", "--target-command", $"'{Proxy}' %TARGETPORT {versions} %BACKEND1", skipped, passed);
        Assert.That(run.Output, Does.Contain(reason).And.Contain("1 tests out of 1 reported OK"));
    }

    private static string Profile(string faults) => $"""
        format: 1
        mode: reverse
        can: http2 h2c grpc
        ports: TARGETPORT
        <file name="start.sh">
        client=h1 backend=h1
        %if HTTP2
        client=h2
        %endif
        %if H2C
        backend=h2
        %endif
        set -- %BACKENDS
        exec '{Proxy}' %TARGETPORT $client $backend $1 {faults}
        </file>
        <command>
        /bin/sh %DIR/start.sh
        </command>
        """;

    private static async Task<CommandResult> RunAsync(string profile, params string[] arguments)
    {
        using var folder = new TempFolder();
        var path = Path.Join(folder.Path, "faulty.profile");
        await File.WriteAllTextAsync(path, profile);
        return await CommandLine.RunAsync(folder, ["-a", "-j4", "--target", path, .. arguments]);
    }
}
