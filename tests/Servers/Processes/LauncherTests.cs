using RunTests.Servers.Processes;
using RunTests.Servers.Processes.Windows;
using RunTests.Tests.Support;

namespace RunTests.Tests.Servers.Processes;

[Platform("Linux")]
internal sealed class LauncherTests
{
    /// <summary>Leaves a daemon, with no session, parent or environment of ours, and its id in the file "daemon".</summary>
    private const string Daemonize = "mkfifo up; (setsid env -i sh -c 'echo $$ >daemon; echo >up; exec sleep 600' &); read x <up";

    private TempFolder _folder;
    private IProcessLauncher _launcher;

    [SetUp]
    public void SetUp() => (_folder, _launcher) = (new TempFolder(), ProcessLauncher.Create());

    [TearDown]
    public void TearDown()
    {
        _launcher.Dispose();
        _folder.Dispose();
    }

    [TestCase("exit 7", 7, 0)]
    [TestCase("kill -TERM $$", 0, 15)]
    [TestCase("kill -PIPE $$", 0, 13)]
    public async Task Tells_how_a_child_ended(string script, int code, int signal)
    {
        var exit = await _launcher.Start(Shell(script)).Exited;
        Assert.That((exit.Code, exit.Signal), Is.EqualTo((code, signal)));
    }

    [Test]
    public async Task Passes_bytes_folder_and_files()
    {
        var spec = Shell("cat; printf %s \"$0$V\"; cat here >&2", "\xff\x80") with
        {
            Environment = new Dictionary<string, string> { ["V"] = "\xfe" },
            Input = _folder.Write("here", "in"),
            Error = _folder["out"],
        };
        await _launcher.Start(spec).Exited;
        Assert.That(_folder.Read("out"), Is.EqualTo("in\u00ff\u0080\u00fein"));
    }

    [Test]
    public async Task A_child_has_three_descriptors()
    {
        await _launcher.Start(Shell("ls /proc/$$/fd")).Exited;
        Assert.That(_folder.Read("out"), Is.EqualTo("0\n1\n2\n"));
    }

    [Test]
    public async Task Counts_processor_time()
    {
        var exit = await _launcher.Start(Shell("i=0; while [ $i -lt 20000 ]; do i=$((i+1)); done")).Exited;
        Assert.That(exit.CpuTime, Is.GreaterThan(TimeSpan.Zero));
    }

    [TestCase("no-such-program", "cannot start no-such-program: not found in PATH")]
    [TestCase("./missing", "cannot start ./missing: No such file or directory")]
    public void Says_why_a_program_does_not_start(string program, string message) =>
        Assert.That(() => _launcher.Start(Shell("") with { Arguments = [program] }), Throws.TypeOf<IOException>().With.Message.EqualTo(message));

    [Test]
    public void Names_a_missing_input_file() =>
        Assert.That(() => _launcher.Start(Shell("") with { Input = _folder["gone"] }), Throws.TypeOf<IOException>().With.Message.Contains(_folder["gone"]));

    [Test]
    public async Task Disposing_a_child_ends_what_is_left_of_its_group()
    {
        var child = _launcher.Start(Shell("sleep 600 & echo $!"));
        await child.Exited;
        child.Dispose();
        ProcessProbe.AssertEnds(_folder.Read("out"));
    }

    [Test]
    public async Task Killing_a_tree_takes_its_daemon_and_spares_other_children()
    {
        var bystander = _launcher.Start(Shell("exec sleep 600"));
        var child = _launcher.Start(Shell(Daemonize));
        await child.Exited;
        Assert.That(ProcessProbe.IsAlive(_folder.Read("daemon")));

        child.KillTree();
        ProcessProbe.AssertEnds(_folder.Read("daemon"));
        bystander.Signal("TERM");
        Assert.That((await bystander.Exited).Signal, Is.EqualTo(15));
    }

    [Test]
    public async Task Disposing_the_launcher_takes_its_daemons_and_spares_other_runs()
    {
        using var other = ProcessLauncher.Create();
        var bystander = other.Start(Shell("exec sleep 600"));
        await _launcher.Start(Shell(Daemonize)).Exited;

        _launcher.Dispose();
        ProcessProbe.AssertEnds(_folder.Read("daemon"));
        bystander.Signal("TERM");
        Assert.That((await bystander.Exited).Signal, Is.EqualTo(15));
    }

    [TestCase("plain", "plain")]
    [TestCase("", "\"\"")]
    [TestCase(@"a b\", @"""a b\\""")]
    [TestCase(@"a\""b\c", @"""a\\\""b\c""")]
    public void Quotes_arguments_for_Windows(string argument, string expected) =>
        Assert.That(WindowsCommandLine.Join([argument]), Is.EqualTo(expected));

    private ProcessSpec Shell(string script, params string[] arguments) =>
        new(["sh", "-c", script, .. arguments], new Dictionary<string, string>(), _folder.Path) { Output = _folder["out"] };
}
