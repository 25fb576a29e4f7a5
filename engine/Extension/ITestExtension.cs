using RunTests.Engine.Results;
using RunTests.Format;
using RunTests.Format.Schema;
using RunTests.Servers.Hosting;

namespace RunTests.Engine.Extension;

/// <summary>A feature's part in the life of each test. One instance serves all slots of a run.</summary>
/// <remarks>One that is <see cref="IAsyncDisposable"/> is disposed of before the run's context.</remarks>
internal interface ITestExtension
{
    /// <summary>Servers that exist only in this run, such as its target.</summary>
    IEnumerable<ServerKind> Servers => [];

    /// <summary>Names that <c>&lt;features&gt;</c> and <c>%if</c> find true in this run.</summary>
    IEnumerable<string> Features => [];

    /// <summary>
    /// Names and <c>NAME=value</c> conditions that it makes true in some run. <c>%if</c> warns of any other.
    /// </summary>
    IEnumerable<string> KnownConditions => [];

    /// <summary>The keyword that selects tests when the command line selects none; null for all tests.</summary>
    string? DefaultKeyword => null;

    /// <summary>Its checks, which are made right after <c>&lt;postcheck&gt;</c>.</summary>
    IEnumerable<ICheck> Checks => [];

    /// <summary>The sections that it adds to the format, beside those of its checks.</summary>
    IEnumerable<SectionRule> Sections => [];

    /// <summary>What is wrong in a preprocessed test, in a run and under <c>--check</c>.</summary>
    IEnumerable<Diagnostic> Lint(TestCase test) => [];

    /// <summary>The instances to run for one that the file declares.</summary>
    /// <param name="askedVariant">What follows the colon in <c>7:name=value</c>; empty if nothing does.</param>
    IEnumerable<Parameters> Instances(TestCase outline, Parameters own, string askedVariant) => [own];

    /// <summary>False leaves a test out, without even a skip, unless it was named by number.</summary>
    bool Concerns(TestCase outline) => true;

    /// <summary>A guess of how long a test waits, so that long ones start first.</summary>
    TimeSpan ExpectedWait(TestCase outline) => TimeSpan.Zero;

    /// <summary>Under <c>-t</c> such a test runs as an ordinary one, and this extension tortures it.</summary>
    bool Tortures(TestCase outline) => false;

    /// <summary>What is being tested, for the banner and the reports.</summary>
    Task<IEnumerable<(string Label, string Value)>> DescribeAsync(RunContext run, IReadOnlyList<TestInfo> planned) =>
        Task.FromResult<IEnumerable<(string, string)>>([]);

    /// <summary>Lines to follow the summary.</summary>
    IEnumerable<string> ClosingNotes() => [];

    /// <summary>Wraps a whole execution, outside its time limit. It may execute any number of times.</summary>
    Task<TestResult> ExecuteAsync(Execution execution, Func<Task<TestResult>> execute) => execute();

    /// <summary>Why a test cannot run, judged from its file before preprocessing; null if it can.</summary>
    string? SkipReason(TestCase outline) => null;

    /// <summary>
    /// Wraps the running of the test's command, to act beside it or in place of it. The servers are drained afterwards.
    /// </summary>
    Task RunClientAsync(TestRun run, Func<Task> command) => command();

    /// <summary>The last word on a test that ran, before <c>--strict</c> turns warnings into a failure.</summary>
    TestResult Review(TestRun run, TestResult result) => result;
}
