using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using RunTests.Servers.Programs;

namespace RunTests.Tests.Support;

/// <summary>The proxy of these tests, which is sound unless faults are switched on.</summary>
internal sealed class TestProxy : IDisposable
{
    private readonly Process _process;

    private TestProxy(Process process, int port, int[] backendPorts) =>
        (_process, Port, BackendPorts) = (process, port, backendPorts);

    public static string Program { get; } = Path.Join(AppContext.BaseDirectory, "faulty-proxy");

    public int Port { get; }

    public int[] BackendPorts { get; }

    public string[] UrlFlags =>
        ["--target-url", $"http://127.0.0.1:{Port}", "--backend-ports", string.Join(',', BackendPorts)];

    /// <summary>The flags by which the runner starts it.</summary>
    public static string[] CommandFlags(params string[] faults) =>
        [
            "--target-command",
            $"'{Program}' %TARGETPORT %BACKENDS {string.Join(' ', faults.Select(fault => $"--{fault}"))}",
        ];

    /// <summary>Starts it as its operator would, without the runner.</summary>
    public static async Task<TestProxy> StartAsync(int backends, params string[] faults)
    {
        var ports = FreePorts(backends + 1);
        string[] arguments =
        [
            $"{ports[0]}",
            .. ports[1..].Select(port => $"127.0.0.1:{port}"),
            .. faults.Select(fault => $"--{fault}"),
        ];
        var proxy = new TestProxy(Process.Start(Program, arguments), ports[0], ports[1..]);
        while (!await PortPicker.AcceptsAsync(proxy.Port, CancellationToken.None))
        {
            Assert.That(proxy._process.HasExited, Is.False);
            await Task.Delay(20);
        }
        return proxy;
    }

    /// <summary>Below the range from which the system numbers connections, so that none of those takes one.</summary>
    public static int[] FreePorts(int count) =>
        [
            .. Enumerable.Range(0, 1000).Select(_ => Random.Shared.Next(12_000, 20_000))
            .Distinct().Where(IsFree).Take(count),
        ];

    public void Dispose()
    {
        _process.Kill();
        _process.Dispose();
    }

    private static bool IsFree(int port)
    {
        using var listener = new TcpListener(IPAddress.Loopback, port);
        try
        {
            listener.Start();
            return true;
        }
        catch (SocketException)
        {
            return false;
        }
    }
}
