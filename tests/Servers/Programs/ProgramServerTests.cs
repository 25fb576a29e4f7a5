using RunTests.Servers.Fixtures;
using RunTests.Servers.Programs;
using RunTests.Tests.Support;

namespace RunTests.Tests.Servers.Programs;

/// <summary>The real runner, with a script in place of sshd.</summary>
[Platform("Linux")]
[Parallelizable(ParallelScope.All)]
internal sealed class ProgramServerTests
{
    private const string Stub = """
        [ "$1" = -V ] && exit
        echo $$ >>"${0%/*}/starts"
        echo Server listening on nothing
        exec sleep 600
        """;

    [Test]
    public void Every_fixture_has_a_profile_that_names_its_package_and_its_option()
    {
        Assert.That(ProgramProfile.EmbeddedNames("servers"), Is.SupersetOf(FixtureKinds.Programs));
        Assert.That(
            ProgramProfile.EmbeddedNames("servers")
                .Select(name => ProgramProfile.Embedded("servers", name).Entry("package")), Has.None.Null);
        Assert.That(
            FixtureKinds.Programs.Select(name => ProgramProfile.Embedded("servers", name).Entry("override").Value),
            Is.EqualTo(FixtureKinds.Programs).IgnoreCase);
    }

    [Test]
    public async Task A_wrong_path_for_a_program_fails_its_tests()
    {
        using var folder = Suite("true");
        var result = await CommandLine.RunAsync(folder, "-n", "-o", "SSHD=./absent");
        Assert.That(result.Output, Does.Contain("SSHD names ./absent, which is not installed"));
        Assert.That(result.ExitCode, Is.EqualTo(1), result.ToString());
    }

    [Test]
    public async Task A_broken_program_fails_its_tests_with_its_log()
    {
        using var folder = Suite("true");
        var result = await RunAsync(folder, "echo cannot read my mind; exit 3");
        Assert.That(
            result.Output, Does.Contain("sshd did not start: it exited with code 3\ncannot read my mind").And.Contain(
                "test cases failed: 1"));
    }

    [Test]
    public async Task Slots_share_one_instance()
    {
        using var folder = Suite("test -s %LOGDIR/server/curl_client_key", "test -s %LOGDIR/server/curl_host_key.pub");
        var result = await RunAsync(folder, Stub, "-j2");
        Assert.That(
            (result.ExitCode, File.ReadAllLines(folder["starts"]).Length), Is.EqualTo((0, 1)), result.ToString());
    }

    [Test]
    public async Task A_crash_fails_only_the_test_that_saw_it()
    {
        using var folder = Suite("read id <starts; kill $id; while kill -0 $id; do sleep 0.1; done; sleep 0.5", "true");
        var result = await RunAsync(folder, Stub, "-j1");
        Assert.That(
            result.Output,
            Does.Contain("sshd was ended by signal 15 during the test").And.Contain("1 tests out of 2 reported OK"));
    }

    private static TempFolder Suite(params string[] commands)
    {
        var folder = new TempFolder();
        foreach (var (index, command) in commands.Index())
        {
            folder.Write(
                $"data/test{index + 1}",
                $"<testcase>\n<info>\n<keywords>\nSFTP\n</keywords>\n</info>\n<client>\n<server>\nsftp\n</server>\n<name>\nuses sshd\n</name>\n<command type=\"shell\">\n-c '{command}'\n</command>\n</client>\n</testcase>\n");
        }
        return folder;
    }

    private static async Task<CommandResult> RunAsync(TempFolder folder, string sshd, params string[] arguments)
    {
        if (!OperatingSystem.IsWindows())
        {
            File.SetUnixFileMode(folder.Write("sshd", sshd), UnixFileMode.UserRead | UnixFileMode.UserExecute);
        }
        var start = CommandLine.Describe(folder, ["-a", "-n", .. arguments]);
        (start.Environment["SSHD"], start.Environment["CURL_TEST_SSH_KEYALGO"]) = ("./sshd", "ed25519");
        var result = await CommandLine.FinishAsync(System.Diagnostics.Process.Start(start));
        Assume.That(result.Output, Does.Not.Contain("ssh-keygen: not found"));
        return result;
    }
}
