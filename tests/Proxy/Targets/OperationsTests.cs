using RunTests.FaultyProxy;
using RunTests.Tests.Support;
using static RunTests.Tests.Support.TestText;

namespace RunTests.Tests.Proxy.Targets;

/// <summary>Leaks, health checks, reloads and a test's own configuration, against the proxy whose faults are known.</summary>
internal sealed class OperationsTests
{
    private static readonly string s_proxy = Path.Join(AppContext.BaseDirectory, "faulty-proxy");

    private static readonly (Fault Fault, int Test, string Seen)[] s_underCommand =
    [
        (Fault.IgnoresFailedChecks, 1880, "backend 2 got 8 requests for /during"),
        (Fault.NeverTakesBackendBack, 1880, "backend 2 got 0 requests for /after"),
        (Fault.SharesResponseBuffer, 1889, "a client got content that was not its own"),
        (Fault.LeaksBackendConnections, 1892, "the proxy's connections to the backends keep growing"),
        (Fault.LeaksClientWhenBackendCloses, 1894, "the proxy's open descriptors keep growing"),
        (Fault.LeaksTunnels, 1895, "the proxy's open descriptors keep growing"),
    ];

    private static readonly (Fault Fault, int Test, string Seen)[] s_underProfile =
    [
        (Fault.ReloadDropsConnections, 1883, "there is no response"),
        (Fault.StopsWithoutDraining, 1887, "there is no response"),
    ];

    public static IEnumerable<Fault> Faults =>
        [.. s_underCommand.Concat(s_underProfile).Select(row => row.Fault), Fault.LeaksMemory];

    [TestCaseSource(nameof(s_underCommand))]
    [Platform("Linux")]
    public async Task A_fault_of_a_plain_command_is_found((Fault Fault, int Test, string Seen) row)
    {
        using var folder = new TempFolder();
        var command = $"'{s_proxy}' %TARGETPORT %BACKENDS --checking --{row.Fault}";
        var run = await CommandLine.RunAsync(folder, ["--target-command", command, $"{row.Test}"]);
        Assert.That(run.Output, Does.Contain($"{row.Test}: expect FAILED").And.Contain($"seen: {row.Seen}"));
    }

    [TestCaseSource(nameof(s_underProfile))]
    public async Task A_profile_lets_a_fault_of_operation_be_found((Fault Fault, int Test, string Seen) row)
    {
        using var folder = new TempFolder();
        var run = await RunAsync(folder, $"--{row.Fault}", $"{row.Test}");
        Assert.That(run.Output, Does.Contain($"{row.Test}: expect FAILED").And.Contain($"seen: {row.Seen}"));
    }

    [Test]
    public async Task A_sound_proxy_passes_health_checks_reloads_and_a_drain()
    {
        using var folder = new TempFolder();
        var run = await RunAsync(folder, "", "--strict", "--min=8", "--target-wait=60", "1880", "to", "1887");
        Assert.That(run.ExitCode, Is.Zero, run.ToString());
    }

    /// <summary>The bundled tests of memory are too long for this, so the leak here is a large one.</summary>
    [Test]
    [Platform("Linux")]
    public async Task A_leak_of_memory_is_found()
    {
        using var folder = new TempFolder();
        var client = Section("server", "target") + Section("needs", "process") + Section("raw", "traffic 48 get");
        await File.WriteAllTextAsync(Path.Join(folder.Path, "test1"), Test(client, Section("expect", "level memory")));
        var run = await RunAsync(folder, $"--{Fault.LeaksMemory}", "-o", $"TESTDIR={folder.Path}", "1");
        Assert.That(run.Output, Does.Contain("seen: the proxy's bytes of memory keep growing"));
    }

    [Test]
    public async Task A_configuration_acts_on_its_own_test_only()
    {
        using var folder = new TempFolder();
        var client = Section("server", "target") + Section("raw", "get /a?b");
        var verify = Section("expect", "request target = /a?b");
        await File.WriteAllTextAsync(Path.Join(folder.Path, "test1"), Test(client + Section("config", "--DropsQuery"), verify));
        await File.WriteAllTextAsync(Path.Join(folder.Path, "test2"), Test(client, verify));
        var run = await RunAsync(folder, "", "-o", $"TESTDIR={folder.Path}", "1", "2");
        Assert.That(run.Output, Does.Contain("seen: the target is \"/a\"").And.Contain("These test cases failed: 1\n"));
    }

    private static async Task<CommandResult> RunAsync(TempFolder folder, string fault, params string[] arguments)
    {
        var profile = Path.Join(folder.Path, "faulty.profile");
        await File.WriteAllTextAsync(profile, $"""
            format: 1
            program: {s_proxy}
            mode: reverse
            can: balancing upgrade checking
            ports: TARGETPORT
            reload: signal HUP
            reloaded: reloaded
            drain: signal QUIT

            <command>
            %PROGRAM %TARGETPORT {fault}
            %for BACKEND in BACKENDS
            %BACKEND
            %endfor
            %if CHECKING
            --checking
            %endif
            %place route
            </command>

            """);
        return await CommandLine.RunAsync(folder, ["-a", "--target", profile, .. arguments]);
    }
}
