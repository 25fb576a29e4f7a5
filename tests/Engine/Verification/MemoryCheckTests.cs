using RunTests.Tests.Support;
using static RunTests.Tests.Support.Scenario;
using static RunTests.Tests.Support.TestText;

namespace RunTests.Tests.Engine.Verification;

/// <summary>The memory log, valgrind and the debugger, with scripts in place of the real programs.</summary>
[Platform(Exclude = "Win")]
[Parallelizable(ParallelScope.Children)]
internal sealed class MemoryCheckTests
{
    private const string Tidy = "take 1 60; take 2 40; give 1; give 2";

    private static readonly Scenario[] s_scenarios =
    [
        new("all is given back", Running(Tidy, Section("limits", "Allocations: 2", "Maximum allocated: 100")),
            "-------emv-" + Passes),
        new("a leak", Running("take 1 60; take 2 40; give 1"), "memory FAILED", "lib.c:2"),
        new("a double free", Running("take 1 60; give 1; give 1"), "memory FAILED"),
        new("an allocation too many", Running(Tidy, Section("limits", "Allocations: 1")),
            "allocs FAILED", "<limits> does not hold"),
        new("a byte too many", Running(Tidy, Section("limits", "Maximum allocated: 99")),
            "allocsize FAILED", "<limits> does not hold"),
        new("the default limit", Running("take 1 2000000; give 1"), "allocsize FAILED"),
        new("limits without a log", Running("true", Section("limits", "Allocations: 1")),
            "-------e-v-" + Passes, "<limits> was not checked"),
        new("valgrind objects", Running("echo Invalid read > $REPORT"), "valgrind ERROR Invalid read"),
        new("valgrind leaves no log", Running("rm $REPORT"), "valgrind log file missing"),
        new("valgrind is turned off", Running("test -z \"$REPORT\"", Section("valgrind", "disable")),
            "-------e---" + Passes),
    ];

    private static readonly Batch s_batch = new(s_scenarios, "-c", "./curl", "-o", "valgrind=./valgrind")
    {
        Prepare = folder =>
        {
            SampleSuite.WriteDebugCurl(folder);
            SampleSuite.WriteProgram(folder, "valgrind", """
                while [ "${1#--}" != "$1" ]; do
                    case $1 in --log-file=*) export REPORT="${1#*=}";; esac
                    shift
                done
                : > "$REPORT"
                exec "$@"
                """);
        },
    };

    [TestCaseSource(nameof(s_scenarios))]
    public Task TheConsoleGivesTheTrueVerdict(Scenario scenario) => s_batch.AssertAsync(scenario);

    [Test]
    public async Task TheDebuggerGetsTheCommandAndNothingPasses()
    {
        using var folder = SampleSuite.Of(Running("exit 1"));
        SampleSuite.WriteDebugCurl(folder);
        SampleSuite.WriteProgram(folder, "gdb", """for script; do :; done; echo "debugging $3"; cat "$script" """);
        var run = await CommandLine.RunAsync(folder, "-g", "-c", "./curl", "-o", "gdb=./gdb", "1");
        Assert.That(
            run.Output,
            Does.Match(@"debugging \./curl\nset args .*'exit 1'\n").And.Contain("nothing was checked").And.Not.Contain(
                Passes));
    }

    private static string Running(string script, string verify = "") => Test(Section("command", $"'{script}'"), verify);
}
