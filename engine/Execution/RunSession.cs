using RunTests.Engine.Client;
using RunTests.Engine.Logs;
using RunTests.Engine.Suites;
using RunTests.Engine.Tables;
using RunTests.Format;
using RunTests.Servers.Hosting;
using RunTests.Servers.Processes;

namespace RunTests.Engine.Execution;

/// <summary>
/// All that the slots of one run share. Disposing it ends every process and removes the scratch folder.
/// </summary>
internal sealed class RunSession : IAsyncDisposable
{
    private static readonly TimeSpan s_probeTime = TimeSpan.FromSeconds(60);

    private readonly IProcessLauncher _launcher;
    private readonly string _scratch;
    private readonly Lazy<LogRoot> _logs;
    private ClientProgram? _client;

    private RunSession(
        ExecutionOptions options, ClientOptions client, Suite suite, RunTables tables, CancellationToken interrupted)
    {
        (Options, ClientOptions, Suite, Tables) = (options, client, suite, tables);
        Tools = new ToolBox(client, suite);
        _logs = new(() => LogRoot.Claim(client.Option("LOGDIR"), suite.GuardedFolder));
        _scratch = ScratchFolder.Create();
        _launcher = ProcessLauncher.Create(_scratch, interrupted);
        var start = Directory.GetCurrentDirectory();
        Paths = new PlainPaths(start, _scratch);
        var home = Directory.CreateDirectory(Path.Join(_scratch, "home")).FullName;
        Context = new RunContext
        {
            StartDirectory = start,
            SourceDirectory = Path.GetFullPath(suite.SourceName),
            ScratchDirectory = _scratch,
            Launcher = _launcher,
            Dialect = suite.Dialect,
            Environment = Export.AddAll(ChildEnvironment.ForRun(client, home, Started), client, suite),
            HasFeature = name => Client.Features.Has(name),
            Options = client.Variables,
            BasePort = options.BasePort,
            Interrupted = interrupted,
        };
    }

    public DateTimeOffset Started { get; } = DateTimeOffset.UtcNow;

    public ExecutionOptions Options { get; }

    public ClientOptions ClientOptions { get; }

    public Suite Suite { get; }

    public RunTables Tables { get; }

    public ToolBox Tools { get; }

    public PlainPaths Paths { get; }

    public RunContext Context { get; }

    public ClientProgram Client => _client!;

    /// <summary>Claimed on first use, so that a run with a bad selection leaves the last run's logs alone.</summary>
    public LogRoot Logs => _logs.Value;

    /// <summary>The time that each test may take.</summary>
    public TimeSpan TimeLimit => (Options.TimeoutSeconds ?? (Tools.Valgrind is null ? 120 : 900)) is var seconds and > 0
        ? TimeSpan.FromSeconds(seconds)
        : Timeout.InfiniteTimeSpan;

    public static async Task<RunSession> StartAsync(
        ExecutionOptions options, ClientOptions client, Suite suite, RunTables tables, CancellationToken interrupted)
    {
        var session = new RunSession(options, client, suite, tables, interrupted);
        try
        {
            var examining = ClientProgram.ExamineAsync(client, session.Tools, suite.Dialect, session.AskAsync);
            Rehearsal.Play(tables, suite.Dialect);
            session._client = await examining;
            session.Client.Features.Add(tables.Extensions.SelectMany(extension => extension.Features));
            return session;
        }
        catch
        {
            await session.DisposeAsync();
            throw;
        }
    }

    public async ValueTask DisposeAsync()
    {
        foreach (var extension in Tables.Extensions.OfType<IAsyncDisposable>())
        {
            await extension.DisposeAsync();
        }
        await Context.DisposeAsync();
        _launcher.Dispose();
        if (_logs.IsValueCreated)
        {
            Logs.Dispose();
        }
        Folders.Remove(_scratch);
    }

    private async Task<string> AskAsync(string line)
    {
        var name = $"probe-{Guid.NewGuid():N}";
        var workspace = new Workspace(Context.StartDirectory, _scratch);
        using var patience = CancellationTokenSource.CreateLinkedTokenSource(Context.Interrupted);
        patience.CancelAfter(s_probeTime);
        try
        {
            var environment = ChildEnvironment.WithoutCurlrc(Context.Environment);
            await new Shell(_launcher, workspace, environment, patience.Token).RunAsync(line, null, name, name);
            var printed = Latin1.Text(TestFile.ReadBounded(workspace.LogFile(name)));
            if (printed.Length == 0)
            {
                Folders.RequireSpace(_scratch);
            }
            return printed;
        }
        catch (OperationCanceledException)
        {
            throw new UsageException(Context.Interrupted.IsCancellationRequested
                ? "interrupted"
                : $"{Latin1.ToSystem(line)} did not end within {s_probeTime.TotalSeconds} seconds");
        }
    }
}
