using RunTests.Engine.Client;
using RunTests.Proxy.Exploring;
using RunTests.Runner.Commands;
using RunTests.Runner.Install;
using RunTests.Runner.Options;
using RunTests.Runner.SuiteSettings;

namespace RunTests.Runner.Cli;

/// <summary>Every flag, grouped by task.</summary>
internal static class FlagTable
{
    private const int MostJobs = 1024;
    private const int MostSeconds = 1_000_000;

    public static IReadOnlyList<FlagGroup> Groups { get; } =
    [
        new("Choosing tests",
        [
            Flag.Switch(
                "--bundled", "run the bundled suite, in place of ./data or beside -o TESTDIR", s => s.Bundled = true),
            Flag.Text(
                "-E", "FILE", "skip the tests, keywords and tools that FILE lists",
                (s, file) => s.ExcludeFiles.Add(file)),
            Flag.Switch("-f", "run tests even if DISABLED lists them", s => s.RunDisabled = true),
            Flag.Switch("-R", "run in a random order, which --seed fixes", s => s.Shuffle = true),
            Flag.Number("--seed", "the seed for -R, --shallow and --explore", (s, n) => s.Seed = n),
            Flag.Number("--repeat", "run the selection N times", (s, n) =>
                s.Repeat = Math.Max(n, 1), most: 1_000_000) with
            {
                Aliases = ["--count"],
            },
            Flag.Text(
                "--dialect", "RELEASE", "read the files as this curl release does, such as 8.4",
                (s, release) => s.Dialect = FlagValues.ParseDialect(release)),
            Flag.Text(
                "--filter", "EXPRESSION", "choose by name, keyword or parameter: 'redirect and not https'",
                (s, text) => s.Filters.Add(FlagValues.ParseFilter(text))),
            Flag.Switch("--failed", "run the tests that failed in the last run", s => s.OnlyFailed = true),
        ]),
        new("Running",
        [
            Flag.Switch("-a", "go on after a failure", s => s.KeepGoing = true),
            Flag.JoinedNumber(
                "-j", "run N tests at once; without N, as many as suit the machine", (s, n) => s.Jobs = n,
                most: MostJobs),
            Flag.Number("--maxfail", "stop after N failures", (s, n) => s.MostFailures = n, least: 1),
            Flag.Number("--retry", "rerun failed tests, N reruns in all", (s, n) => s.Retries = n),
            Flag.Number(
                "--timeout", "fail a test after N seconds (120; 900 under valgrind; 0 for never)",
                (s, n) => s.TimeoutSeconds = n, most: MostSeconds),
            Flag.Number("--min", "fail unless at least N tests ran", (s, n) => s.Minimum = n),
            Flag.Switch("--strict", "make every warning a failure", s => s.Strict = true),
            Flag.Switch("-k", "keep every test's log files, in log/kept", s => s.KeepLogs = true),
            Flag.JoinedNumber(
                "-b", "give the servers ports from N up, rather than any free ones", (s, n) => s.BasePort = n ?? 8990,
                least: 1, most: ushort.MaxValue),
            Flag.Text(
                "-o", "NAME=VALUE", "set a variable, such as TESTDIR, the suite's folder",
                (s, assignment) => OptionVariables.Assign(s, assignment)),
            Flag.Text(
                "-L", "FILE", "load a suite's settings; for a Perl file, those of the same name", SettingsFile.Load),
        ]),
        new("The program under test",
        [
            Flag.Text(
                "-c", "PATH", "the curl to test (../src/curl in a curl build, else the one in PATH)",
                (s, path) => s.Options["CURL"] = path),
            Flag.Switch("-e", "run curl with its event-based API", s => s.EventBased = true) with
            {
                Aliases = ["--test-event"],
            },
            Flag.Switch(
                "--test-duphandle", "make curl duplicate each handle before use", s => s.DuplicateHandles = true),
            Flag.Number("-m", "give curl --max-time N", (s, n) => s.MaxTime = n),
            Flag.Text("-P", "PROXY", "send curl through this proxy", (s, proxy) => s.Proxy = proxy),
        ]),
        new("A proxy under test",
        [
            Flag.Text(
                "--target", "NAME|FILE", "test a built-in target such as nginx, haproxy or squid, or a profile",
                (s, name) => s.Target.Name = name),
            Flag.Text(
                "--target-command", "COMMAND", "test the proxy that this starts: 'my-proxy %TARGETPORT %BACKENDS'",
                (s, command) => s.Target.Command = command),
            Flag.Text("--target-url", "URL", "test a proxy that is already running", (s, url) => s.Target.Url = url),
            Flag.Text("--backend-ports", "A,B,C", "the ports that it forwards to; without them it is a forward proxy",
                (s, ports) => s.Target.BackendPorts = ports),
            Flag.Text("--backend-address", "ADDRESS", "where those backends listen (127.0.0.1)",
                (s, address) => s.Target.BackendAddress = address),
            Flag.Text(
                "--target-ca", "FILE", "the authority to trust for an https URL",
                (s, path) => s.Target.AuthorityFile = path),
            Flag.JoinedNumber("--explore", "send N generated exchanges (2000), and shrink each fault to a test",
                (s, n) => s.Explore = n ?? ExploreOptions.UsualExchanges, least: 1),
            Flag.Text("--record", "URL", "stand in front of this server, and write each exchange as a test",
                (s, url) => s.Command = settings => RecordCommand.RunAsync(settings, url)),
            Flag.Text(
                "--found", "DIR", "where --explore and --record write their tests (found)",
                (s, folder) => s.FoundFolder = folder),
            Flag.Switch(
                "--paths", "also run each test with HTTP/2 on either side, where it suits", s => s.Target.Paths = true),
            Flag.Number(
                "--target-wait", "give up on a silent proxy after N seconds (10)", (s, n) => s.Target.WaitSeconds = n,
                least: 1, most: MostSeconds),
        ]),
        new("Memory checks and debugging",
        [
            Flag.Switch("-n", "do not use valgrind", s => s.NoValgrind = true),
            Flag.Switch(
                "--no-debuginfod", "keep valgrind from downloading debug information", s => s.NoDebuginfod = true),
            Flag.JoinedNumber(
                "-t", "torture: fail each allocation, or cut a proxy's exchange at each point, or only number N",
                (s, n) => (s.Torture, s.TortureOnly) = (true, n is 0 ? null : n)),
            Flag.Number(
                "--shallow", "torture only N allocations or cuts of each test, picked at random",
                (s, n) => s.Shallow = n),
            Flag.Switch("-g", "run the command under gdb", s => s.Debugger = Debugger.Gdb),
            Flag.Switch("-gw", "run the command under gdb with its windows", s => s.Debugger = Debugger.GdbWindowed),
            Flag.Switch("-gl", "run the command under lldb", s => s.Debugger = Debugger.Lldb),
            Flag.Number(
                "--serve", "start test N's servers, print its command, and wait for Ctrl-C", (s, n) => s.Serve = n),
        ]),
        new("Console output",
        [
            Flag.Switch("-s", "short output", s => s.Style = s.Style with { Short = true }),
            Flag.Switch(
                "-am", "automake's PASS and FAIL lines", s => s.Style = s.Style with { Short = true, Automake = true }),
            Flag.Switch("-v", "show each command", s => s.Style = s.Style with { Verbose = true }) with
            {
                Aliases = ["-vv"],
            },
            Flag.Switch(
                "-vvv", "as -v, and keep curl's trace with each test's log files",
                s => (s.Style, s.KeepLogs) = (s.Style with { Verbose = true }, true)),
            Flag.Switch(
                "-d", "show what the servers received and sent", s => s.Style = s.Style with { ShowWire = true }),
            Flag.Switch("-p", "show the log files of a failed test", s => s.ShowLogs = true),
            Flag.Switch("-r", "show where the time went", s => s.Style = s.Style with { Statistics = true }),
            Flag.Switch(
                "-rf", "as -r, for every test",
                s => s.Style = s.Style with { Statistics = true, FullStatistics = true }),
            Flag.Switch("--buildinfo", "show the build's buildinfo.txt", s => s.BuildInfo = true),
        ]),
        new("Reports",
        [
            .. ReportTable.Rows.Select(report => report.Flag),
            Flag.Switch("--update", "rewrite failed expectations from what was seen", s => s.Update = true),
        ]),
        new("Gating on what changed",
        [
            Flag.Text(
                "--save-baseline", "FILE", "record the misses of this run as accepted",
                (s, file) => (s.SaveBaseline, s.KeepGoing) = (file, true)),
            Flag.Text(
                "--baseline", "FILE", "fail only on misses that FILE does not hold", (s, file) => s.Baseline = file),
            Flag.Switch(
                "--compare", "show the JSON reports named as arguments side by side",
                s => s.Command = CompareCommand.RunAsync),
        ]),
        new("Many machines",
        [
            Flag.Text(
                "--subset", "I/N", "run part I, from 0, of a selection split N ways",
                (s, text) => s.Subset = FlagValues.ParseSubset(text)),
            Flag.Text(
                "--durations", "FILE", "balance the parts by the times in this JSON report",
                (s, file) => s.Durations = FlagValues.ReadDurations(file)),
            Flag.Switch(
                "--merge", "join the JSON reports named as arguments into one verdict",
                s => s.Command = MergeCommand.RunAsync),
        ]),
        new("Instead of a run",
        [
            Flag.Switch(
                "--init", "write a small suite and a target profile, here or in the folder named",
                s => s.Command = InitCommand.RunAsync),
            Flag.Switch("--drop-in", "make a curl tree's test targets use this runner, here or in the folder named",
                s => s.Command = DropInCommand.SetUpAsync),
            Flag.Switch(
                "--undo-drop-in", "give that tree its own runner back", s => s.Command = DropInCommand.UndoAsync),
            Flag.Text(
                "--generate", "KIND",
                $"print the manual page, completions or licences: {string.Join(", ", GenerateCommand.Kinds)}",
                (s, kind) => s.Command = GenerateCommand.For(kind)),
            Flag.Switch("-l", "list the selected tests", s => s.Command = ListCommand.RunAsync),
            Flag.Number(
                "--show", "print the file of test N", (s, n) => s.Command = asked => ShowCommand.RunAsync(asked, n)),
            Flag.Text("--export", "DIR", "write the bundled tests and profiles into DIR",
                (s, folder) => s.Command = _ => ExportCommand.RunAsync(folder)),
            Flag.Switch("--check", "look for mistakes in the selected files", s => s.Command = CheckCommand.RunAsync),
            Flag.Switch("--version", "show the version", s => s.Command = HelpCommand.ShowVersionAsync),
            Flag.Switch("-h", "show this text", s => s.Command = HelpCommand.RunAsync) with { Aliases = ["--help"] },
        ]),
        new("Accepted for runtests.pl's sake, with nothing to do",
        [
            Flag.Text("-ac", "PATH", "the curl for CI services: none is called", (_, _) => { }),
            Flag.Text("-vc", "PATH", "the curl for probing servers: they need no probe", (_, _) => { }),
            Flag.Switch("-u", "fail on a leftover server: none is ever left", _ => { }),
            Flag.Switch("-rm", "remove locked files by force: nothing holds one", _ => { }),
            Flag.Switch("--ci", "show CI details: the banner always has them", _ => { }),
        ]),
    ];

    public static IEnumerable<Flag> Rows => Groups.SelectMany(group => group.Flags);
}
