using System.Net;
using System.Net.Sockets;
using System.Text.RegularExpressions;
using RunTests.Format;
using RunTests.Tests.Support;

namespace RunTests.Tests.Proxy.Targets;

internal sealed class RemoteTargetTests
{
    private static readonly string[] s_selection =
    [
        "methods", "hop-by-hop", "malformed-responses", "balancing", "request-framing",
    ];

    [Test]
    public async Task A_running_proxy_gets_the_verdicts_of_a_managed_one_alone_and_side_by_side()
    {
        string[] faults = ["PutBecomesPost", "ForwardsNamedRequestFields", "TakesFirstLength"];
        using var folder = new TempFolder();
        using var proxy = await TestProxy.StartAsync(backends: 3, faults);
        var managed = await VerdictAsync([.. TestProxy.CommandFlags(faults), "-j4"]);
        Assert.That(managed, Does.Contain(" 1004").And.Contain(" 1150").And.Contain(" 1420"));
        Assert.That(await VerdictAsync(proxy.UrlFlags), Is.EqualTo(managed));
        Assert.That(await VerdictAsync([.. proxy.UrlFlags, "-j8"]), Is.EqualTo(managed));

        async Task<string> VerdictAsync(string[] flags)
        {
            var run = await CommandLine.RunAsync(folder, ["-a", .. flags, .. s_selection]);
            return string.Join(
                '\n', Regex.Matches(run.Output, @"^(TESTDONE: \d+ tests out.*|TESTFAIL.*)", RegexOptions.Multiline));
        }
    }

    [Test]
    public async Task One_port_means_no_balancing()
    {
        using var folder = new TempFolder();
        using var proxy = await TestProxy.StartAsync(backends: 1);
        var run = await CommandLine.RunAsync(folder, [.. proxy.UrlFlags, "1000", "1520"]);
        Assert.That(run.ExitCode, Is.Zero, run.ToString());
        Assert.That(
            run.Output,
            Does.Contain("the target does not balance").And.Contain($"* Target: url http://127.0.0.1:{proxy.Port}"));
    }

    [Test]
    public async Task A_service_that_does_not_forward_gets_only_ordinary_requests_and_stops_the_run()
    {
        using var folder = new TempFolder();
        using var service = new TcpListener(IPAddress.Loopback, 0);
        using var ended = new CancellationTokenSource();
        service.Start();
        var requests = new List<string>();
        var serving = ServeAsync();
        var run = await CommandLine.RunAsync(
            folder, "-a", "--target-wait=2", "--target-url", $"http://{service.LocalEndpoint}",
            "--backend-ports", $"{TestProxy.FreePorts(1)[0]}", "1390", "1420");
        await ended.CancelAsync();
        await serving.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        Assert.That((run.ExitCode, run.Shown()), Is.EqualTo((1, "1390")), run.ToString());
        Assert.That(run.Output, Does.Contain("an ordinary request did not reach a backend"));
        Assert.That(requests, Is.Not.Empty.And.All.Match(@"\AGET /runtests-\S+ HTTP/1\.1\r\nHost: \S+\r\n\r\n\z"));

        async Task ServeAsync()
        {
            var buffer = new byte[4096];
            while (true)
            {
                using var socket = await service.AcceptSocketAsync(ended.Token);
                requests.Add(Latin1.Text(buffer.AsSpan(0, await socket.ReceiveAsync(buffer))));
                await socket.SendAsync(Latin1.Bytes("HTTP/1.1 200 OK\r\nContent-Length: 0\r\n\r\n"));
            }
        }
    }

    [TestCase("--target-url 127.0.0.1:1", "a scheme, a host and a port")]
    [TestCase("--target-url http://127.0.0.1:1/api", "a scheme, a host and a port")]
    [TestCase("--target-url http://127.0.0.1:1 --backend-ports 1,1", "different ports")]
    [TestCase("--target-url http://127.0.0.1:1 --backend-ports 1,2,3,4", "up to 3")]
    [TestCase("--target-url http://127.0.0.1:1 --backend-address here", "an IP address")]
    [TestCase("--target-url https://127.0.0.1:1 --target-ca absent.pem", "cannot read absent.pem")]
    [TestCase("--target-url http://127.0.0.1:1 --target nginx", "one target")]
    [TestCase("--backend-ports 9001", "go with --target-url")]
    public async Task A_bad_flag_is_named(string flags, string says)
    {
        using var folder = new TempFolder();
        var run = await CommandLine.RunAsync(folder, flags.Split(' '));
        Assert.That(run.ExitCode, Is.Not.Zero);
        Assert.That(run.Error, Does.Contain(says));
    }
}
