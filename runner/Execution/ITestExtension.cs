using RunTests.Format;
using RunTests.Runner.Reporting;
using RunTests.Servers.Hosting;

namespace RunTests.Runner.Execution;

/// <summary>A feature's part in the life of each test. One instance serves all slots of a run.</summary>
internal interface ITestExtension
{
    /// <summary>Servers that exist only in this run, such as its target.</summary>
    IEnumerable<ServerKind> Servers => [];

    /// <summary>Names that <c>&lt;features&gt;</c> and <c>%if</c> find true in this run.</summary>
    IEnumerable<string> Features => [];

    /// <summary>The keyword that selects tests when the command line selects none; null for all tests.</summary>
    string? DefaultKeyword => null;

    /// <summary>Why a test cannot run, judged from its file before preprocessing; null if it can.</summary>
    string? SkipReason(TestCase outline) => null;

    /// <summary>Wraps the running of the test's command, to act beside it or in place of it. The servers are drained afterwards.</summary>
    Task RunClientAsync(TestRun run, Func<Task> command) => command();

    /// <summary>The last word on a test that ran, before <c>--strict</c> turns warnings into a failure.</summary>
    TestResult Review(TestRun run, TestResult result) => result;
}
