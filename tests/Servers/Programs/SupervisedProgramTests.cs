using RunTests.Servers.Hosting;
using RunTests.Servers.Processes;
using RunTests.Servers.Programs;
using RunTests.Tests.Servers.Processes;
using RunTests.Tests.Support;

namespace RunTests.Tests.Servers.Programs;

[Platform("Linux")]
[FixtureLifeCycle(LifeCycle.InstancePerTestCase)]
internal sealed class SupervisedProgramTests : IAsyncDisposable
{
    private const string Serve = "echo $$ >pid; echo up; while :; do sleep 600 & wait; done";

    private readonly TempFolder _folder = new();
    private readonly RunContext _run;

    public SupervisedProgramTests()
    {
        _run = new RunContext
        {
            StartDirectory = _folder.Path,
            SourceDirectory = _folder.Path,
            ScratchDirectory = _folder.Path,
            Launcher = ProcessLauncher.Create(),
            Options = new Dictionary<string, string> { ["OTHER"] = "/bin/sh" },
            Environment = new Dictionary<string, string> { ["SHELLPATH"] = "/bin/sh", ["PATH"] = "/usr/bin:/bin" },
        };
    }

    public async ValueTask DisposeAsync()
    {
        await _run.DisposeAsync();
        _run.Launcher.Dispose();
        _folder.Dispose();
    }

    [Test]
    public void A_missing_program_is_a_skip_that_names_its_package() =>
        Assert.That(
            () => StartAsync(Serve, "package: absent-bin", "absent"),
            Throws.TypeOf<ServerUnavailableException>().With.Message.EqualTo(
                "absent is not installed (Debian package absent-bin)"));

    [Test]
    public async Task An_option_gives_another_path() =>
        Assert.That((await StartAsync(Serve, "override: OTHER", "absent")).Variables["PROGRAM"], Is.EqualTo("/bin/sh"));

    [Test]
    public async Task The_variable_that_gives_another_path_does_not_reach_the_program() =>
        Assert.That(
            (await StartAsync($"echo \"[$SHELLPATH]\"; {Serve}", "override: SHELLPATH", "absent")).Log,
            Is.EqualTo("[]\nup\n"));

    [Test]
    public async Task The_version_is_asked_once()
    {
        var version = $"version: [0-9.]+ sh -c 'echo asked >>{_folder.Path}/asked; echo fake/2.6.12'";
        await StartAsync(Serve, version);
        Assert.That((await StartAsync(Serve, version)).Variables["VERSION"], Is.EqualTo("2.6.12"));
        Assert.That(_folder.Read("asked"), Is.EqualTo("asked\n"));
    }

    [Test]
    public void A_probe_can_find_the_program_lacking() =>
        Assert.That(
            () => StartAsync(
                Serve, "probe: QUIC quic echo tcp\n<unavailable>\n%if !QUIC\nno QUIC\n%endif\n</unavailable>"),
            Throws.TypeOf<ServerUnavailableException>().With.Message.EqualTo("no QUIC"));

    [TestCase("echo bad line 3; exit 4", "", "fake did not start: it exited with code 4")]
    [
        TestCase(
            Serve, "<setup>\nsh -c 'echo bad line 3; exit 4'\n</setup>",
            "fake: sh -c echo bad line 3; exit 4 exited with code 4"),
    ]
    public void A_broken_program_fails_with_its_log(string script, string more, string message) =>
        Assert.That(
            () => StartAsync(script, more),
            Throws.TypeOf<ServerStartException>().With.Message.EqualTo(message).And.Property("Log")
                .EqualTo("bad line 3\n"));

    [Test]
    public void A_slow_program_fails_and_is_not_skipped() =>
        Assert.That(
            () => StartAsync("sleep 600", patience: TimeSpan.FromMilliseconds(50)),
            Throws.TypeOf<ServerStartException>().With.Message.Contains("not ready"));

    [Test]
    public async Task A_lost_port_is_retried_with_another()
    {
        var program = await StartAsync(
            $"[ -f first ] || {{ echo %PORT >first; echo Address already in use; exit 1; }}; {Serve}", "ports: PORT");
        Assert.That(program.Variables["PORT"], Is.Not.EqualTo(_folder.Read("first").Trim()));
    }

    [Test]
    public async Task A_reload_is_awaited()
    {
        var program = await StartAsync($"trap 'echo fresh' USR1; {Serve}", "reload: signal USR1\nreloaded: fresh");
        await program.ReloadAsync();
        Assert.That((program.Log, program.IsRunning), Is.EqualTo(("up\nfresh\n", true)));
    }

    [Test]
    public async Task A_signal_waits_for_its_handler()
    {
        var program = await StartAsync(
            $"trap '' USR1; echo up; sleep 0.1; trap 'echo fresh' USR1; {Serve}", "reload: signal USR1\nreloaded: fresh");
        await program.ReloadAsync();
        Assert.That(program.Log, Does.Contain("fresh"));
    }

    [Test]
    public async Task A_program_that_is_killed_for_not_reloading_says_so()
    {
        var program = await StartAsync(
            $"trap : USR1; {Serve}", "reload: signal USR1\nreloaded: never", patience: TimeSpan.FromSeconds(2));
        Assert.ThrowsAsync<ServerStartException>(program.ReloadAsync);
        Assert.That(program.Crash, Is.EqualTo("fake did not reload: it was not ready within 2 s"));
    }

    [Test]
    public async Task A_crash_is_seen_and_a_restart_mends_it()
    {
        var program = await StartAsync(Serve);
        System.Diagnostics.Process.GetProcessById(int.Parse(_folder.Read("pid"))).Kill();
        await program.Ended;
        Assert.That(program.Crash, Is.EqualTo("fake was ended by signal 9"));

        await program.RestartAsync();
        Assert.That(program.IsRunning && program.Crash is null);
    }

    [Test]
    public async Task A_stop_is_no_crash()
    {
        var program = await StartAsync(Serve, "stop: signal TERM");
        await program.StopAsync();
        Assert.That(program.Crash, Is.Null);
        ProcessProbe.AssertEnds(_folder.Read("pid"));
    }

    private Task<SupervisedProgram> StartAsync(
        string script, string more = "", string program = "sh", TimeSpan? patience = null)
    {
        var text =
            $"format: 1\nprogram: {program}\nready: log up\n{more}\n<command>\n%PROGRAM %DIR/script\n</command>\n<file "
            + $"name=\"script\">\n{script}\n</file>\n";
        var settings = new ProgramSettings
        {
            WorkingDirectory = _folder.Path,
            Patience = patience ?? TimeSpan.FromMinutes(1),
        };
        return SupervisedProgram.StartAsync(ProgramProfile.Parse("fake.profile", text), _run, settings);
    }
}
