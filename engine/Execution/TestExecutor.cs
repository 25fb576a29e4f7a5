using RunTests.Engine.Client;
using RunTests.Engine.Commands;
using RunTests.Engine.Extension;
using RunTests.Engine.Logs;
using RunTests.Engine.Results;
using RunTests.Engine.Selection;
using RunTests.Engine.Verification;
using RunTests.Format;
using RunTests.Format.Schema;
using RunTests.Servers.Hosting;

namespace RunTests.Engine.Execution;

/// <summary>
/// One execution of one test in a slot: start servers, preprocess, run, drain, verify. Whatever goes wrong becomes its
/// result.
/// </summary>
internal sealed class TestExecutor(RunSession session, PlannedTest planned, Slot slot)
{
    private static readonly TimeSpan s_drainTime = TimeSpan.FromSeconds(10);

    private readonly PhaseClock _clock = new();
    private TestInfo _info = planned.Info;
    private IReadOnlyList<Diagnostic> _diagnostics = [];
    private TestFile? _file;
    private TestRun? _run;
    private OutputGuard? _guard;

    public IReadOnlyList<ICheck> Checks { get; init; } = session.Tables.Checks;

    /// <summary>Under torture, the number of the allocation that is to fail.</summary>
    public int? FailingAllocation { get; init; }

    /// <summary>The text to run, if it is already read or is a draft of <c>--update</c>.</summary>
    public TestFile? Draft { get; init; }

    /// <summary>The outline of <see cref="Draft"/>, if it is already made.</summary>
    public TestCase? Outline { get; init; }

    /// <summary>
    /// What an execution of the same test made of its file. Under torture there are hundreds of them.
    /// </summary>
    public Reading? Earlier { get; init; }

    /// <summary>Null if the test did not get past preprocessing.</summary>
    public Reading? Reading { get; private set; }

    /// <summary>Null if the test did not get past preprocessing.</summary>
    public TestRun? Run => _run;

    public async Task<TestResult> RunAsync()
    {
        using var deadline = CancellationTokenSource.CreateLinkedTokenSource(session.Context.Interrupted);
        TestResult result;
        try
        {
            result = await RunStepsAsync(deadline);
        }
        catch (Exception error)
        {
            result = Explain(error, deadline.IsCancellationRequested);
        }
        result = Conclude(result);
        _run?.Exchange.Dispose();
        return result;
    }

    private async Task<TestResult> RunStepsAsync(CancellationTokenSource deadline)
    {
        var run = _run = await PreprocessAsync(deadline.Token);
        deadline.CancelAfter(session.TimeLimit);
        slot.Expect(run.Test);
        _guard = new OutputGuard(run, deadline.Cancel);
        await using var watch = _guard.Watch();
        await TestSetup.PrepareAsync(run, Reading!.Lines);
        _clock.EndPreparation();
        await ExchangeAsync(run);
        if (run.Exchange.Fault is { } fault)
        {
            return CouldNotRun("server", fault);
        }
        if (session.ClientOptions.Debugger != Debugger.None)
        {
            return TestResult.Skip(_info, "ran under a debugger, so nothing was checked");
        }
        var (flags, failure) = await Verifier.VerifyAsync(run, Checks);
        if (failure is null)
        {
            return new TestResult(_info, Verdict.Passed) { Flags = flags };
        }
        Folders.RequireSpace(run.Workspace.LogDirectory);
        return TestResult.Fail(_info, failure);
    }

    private async Task<TestRun> PreprocessAsync(CancellationToken cancelled)
    {
        var file = _file = Draft ?? Earlier?.File ?? session.Suite.Read(planned.Info.Id.Number);
        var dialect = (Outline ?? Earlier?.Outline)?.Dialect ?? session.Suite.DialectOf(file);
        var parser = session.Tables.Parser(file, dialect, planned.Parameters, session.Client.Features.Has);
        var outline = RequireSound(Outline ?? Earlier?.Outline ?? parser.Outline());
        await CertificateNeeds.RequireAsync(outline, session.Context);
        var workspace = slot.Prepare(dialect);
        var mentions = Earlier?.Mentions ?? TestVariables.MentionsIn(file);
        await slot.Servers.SelectAsync(Requirements.Servers(outline), mentions, workspace);
        _clock.EndServers();

        var variables = await TestVariables.ForAsync(session, file, mentions, dialect, workspace, slot.Servers);
        Reading = Earlier;
        if (Reading is null || !Reading.Has(variables))
        {
            var parsed = parser.Parse(
                variables, name => TestFile.ReadBounded(workspace.Resolve(name)), TimeProvider.System, out var lines);
            Reading = new Reading(file, outline, mentions, variables, parsed, lines);
        }
        var test = RequireSound(Reading.Test);
        _info = _info with { Name = Planner.NameOf(test, _info.Id) };
        var environment = ChildEnvironment.ForTest(
            session.Context.Environment, test, session.ClientOptions, session.Client.Features);
        return new TestRun
        {
            Id = _info.Id,
            Context = session.Context,
            Suite = session.Suite,
            Tools = session.Tools,
            Client = session.Client,
            Options = session.ClientOptions,
            Paths = session.Paths,
            Tolerance = session.Options.Tolerance,
            Strict = session.Options.Strict,
            Exchange = new Exchange(test, workspace) { OtherTest = OtherTest },
            Servers = slot.Servers,
            Environment = environment,
            Shell = new Shell(session.Context.Launcher, workspace, environment, cancelled),
            Cancelled = cancelled,
            FailingAllocation = FailingAllocation,
        };
    }

    /// <summary>Runs the client against the armed servers, and completes the transcript even if that fails.</summary>
    private async Task ExchangeAsync(TestRun run)
    {
        var client = session.Tables.Extensions.Reverse().Aggregate(
            () => new CommandRunner(run, TestCommand.For(run)).RunAsync(),
            (inner, extension) => () => extension.RunClientAsync(run, inner));
        var command = run.Test.Find("client", "command");
        var grace = TimeSpan.Zero;
        try
        {
            await slot.Servers.ArmAsync(run.Exchange);
            await client();
            await Task.Delay(CurlContent.Seconds(command, "delay") ?? TimeSpan.Zero, run.Cancelled);
            grace = CurlContent.Seconds(command, "timeout") is { Ticks: > 0 } asked ? asked : s_drainTime;
        }
        finally
        {
            _clock.EndCommand();
            await using (run.Cancelled.Register(run.Exchange.Abort))
            {
                await slot.Servers.DrainAsync(run.Exchange, grace);
            }
            _clock.EndDrain();
        }
        run.Cancelled.ThrowIfCancellationRequested();
        foreach (var entry in run.Test.Entries("client", "killserver"))
        {
            await slot.Servers.KillAsync(entry);
        }
    }

    private TestCase? OtherTest(int number) => session.Suite.Contains(number) && session.Suite.Read(number) is var file
        ? session.Tables.Parser(file, session.Suite.DialectOf(file), Parameters.None, session.Client.Features.Has)
            .Outline()
        : null;

    private TestCase RequireSound(TestCase test)
    {
        _diagnostics = test.Diagnostics;
        var fatal = test.Diagnostics.FirstOrDefault(found => found.Severity == Severity.Error);
        return fatal is null ? test : throw new TestFormatException(fatal);
    }

    private TestResult CouldNotRun(string subject, string detail, bool stopsRun = false) =>
        TestResult.Fail(_info, new Failure(FailureKind.CouldNotRun, subject, detail)) with { StopsRun = stopsRun };

    private TestResult Explain(Exception error, bool cancelled) => error switch
    {
        _ when session.Context.Interrupted.IsCancellationRequested => TestResult.Skip(_info, "the run was interrupted"),
        OperationCanceledException when _guard?.Overflow is { } overflow =>
            CouldNotRun("output", Latin1.FromSystem(overflow)),
        OperationCanceledException when cancelled =>
            TestResult.Fail(_info, new Failure(
                FailureKind.TimedOut, "timeout",
                $"The test did not end within {session.TimeLimit.TotalSeconds} seconds, so its processes were killed. "
                + "--timeout sets the limit.")),
        SkipException or Client.NoShellException => TestResult.Skip(_info, error.Message),
        ServerUnavailableException => TestResult.Skip(_info, error.Message) with { MachineLacksServer = true },
        ServerStartException start => CouldNotRun("server (start)", $"{start.Message}\n{start.Log}", start.StopsRun),
        TestFormatException bad => TestResult.Fail(_info, Failure.Of(bad.Diagnostic)),
        _ => TestResult.Fail(_info, HarnessFault.Describe(error)) with { StopsRun = HarnessFault.IsLasting(error) },
    };

    /// <summary>Adds all that a reader of the result needs.</summary>
    private TestResult Conclude(TestResult result)
    {
        var options = session.Options;
        if (_run is not null && result.Verdict != Verdict.Skipped)
        {
            result = result with
            {
                Warnings = _run.Warnings,
                Findings = _run.Findings,
                Reproducer = _run.Reproducer,
                CommandCpuTime = _run.Shell.CpuTime,
                Notes = options.ShowCommand && _run.CommandLine.Length > 0 ? [_run.CommandLine] : [],
            };
            result = session.Tables.Extensions
                .Aggregate(result, (reviewed, extension) => extension.Review(_run, reviewed));
        }
        result = Slips.Attach(result, _diagnostics, _file, options.Strict);
        var failed = result.Verdict == Verdict.Failed;
        if (_run is not null && (failed || options.KeepLogs))
        {
            result = LogKeeper.Keep(_run, session, result, Reading!.Lines);
        }
        return result with
        {
            Wire = _run is not null && (failed || result.Warnings.Count + result.Findings.Count > 0 || options.ShowWire)
                ? _run.Exchange.Wire.Events
                : [],
            RepeatCommand = failed || result.Findings.Count > 0 ? options.RepeatCommand(_info.Id, []) : "",
            Ignored = planned.Ignored,
            Slot = slot.Number,
            Timings = _clock.Stop(),
        };
    }
}
