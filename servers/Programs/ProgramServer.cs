using RunTests.Format;
using RunTests.Servers.Hosting;

namespace RunTests.Servers.Programs;

/// <summary>
/// A real program as one of a slot's servers. If it ends during a test, that test fails with its log.
/// </summary>
public sealed class ProgramServer : IServer
{
    private readonly SupervisedProgram _program;
    private (Exchange Exchange, Task Ended, Func<string> News)? _armed;
    private string[] _furnished = [];
    private bool _disturbed;

    private ProgramServer(SupervisedProgram program, bool isPrivate, IEnumerable<string> variables)
    {
        (_program, IsPrivate) = (program, isPrivate);
        Variables = variables.ToDictionary(name => name, name => program.Variables[name]);
    }

    public IReadOnlyDictionary<string, string> Variables { get; private set; }

    /// <summary>No other slot uses the program, so a test may disturb it.</summary>
    public bool IsPrivate { get; }

    public bool IsAlive => _program.IsRunning && !_disturbed;

    /// <summary>
    /// Puts files where a test's command expects them, and returns their paths. They are removed after the command.
    /// </summary>
    internal Func<Exchange, string[]>? Furnish { get; set; }

    internal string Folder => _program.Folder;

    /// <summary>Starts a built-in profile for this slot alone.</summary>
    /// <param name="variables">Those of the program's variables that tests get.</param>
    internal static async Task<ProgramServer> PrivateAsync(
        RunContext run,
        string profile,
        ProgramSettings settings,
        IEnumerable<string> variables) =>
        new(await SupervisedProgram.StartAsync(ProgramProfile.Embedded("servers", profile), run, settings),
            isPrivate: true,
            variables);

    /// <summary>Joins the run's one instance of a built-in profile, starting it if need be.</summary>
    internal static async Task<ProgramServer> SharedAsync(
        RunContext run,
        string profile,
        ProgramSettings settings,
        IEnumerable<string> variables)
    {
        var shared = await run.SharedAsync($"program {profile}", async () =>
            new SharedProgram(
                await SupervisedProgram.StartAsync(ProgramProfile.Embedded("servers", profile), run, settings)));
        return new(await shared.ReviveAsync(), isPrivate: false, variables);
    }

    /// <summary>Hands a private program over to be reloaded or stopped. The next test gets a fresh one.</summary>
    public SupervisedProgram Disturb()
    {
        _disturbed = true;
        return _program;
    }

    public Task ArmAsync(Exchange exchange)
    {
        _furnished = Furnish?.Invoke(exchange) ?? [];
        _armed = (exchange, _program.Ended, _program.LogFromNow());
        return Task.CompletedTask;
    }

    public Task DrainAsync()
    {
        if (_armed is var (exchange, ended, news))
        {
            _armed = null;
            Array.ForEach(Array.FindAll(_furnished, File.Exists), File.Delete);
            if (_program.Crash is not null || (ended.IsCompleted && !_disturbed))
            {
                exchange.ReportFault(
                    _program.Profile.Name, $"{_program.Crash ?? "it ended"} during the test\n{_program.Log}");
            }
            else if (news() is { Length: > 0 } logged)
            {
                exchange.Wire.Note(_program.Profile.Name, LineEnds.Chomp(logged));
            }
        }
        return Task.CompletedTask;
    }

    public async ValueTask DisposeAsync()
    {
        if (IsPrivate)
        {
            await _program.DisposeAsync();
            ScratchFolders.Discard(Folder);
        }
    }

    internal void Add(Dictionary<string, string> variables) => Variables = Variables.Concat(variables).ToDictionary();

    /// <summary>A program that all slots use. Whichever first finds it dead restarts it.</summary>
    private sealed class SharedProgram(SupervisedProgram program) : IAsyncDisposable
    {
        private readonly SemaphoreSlim _turn = new(1);

        public async Task<SupervisedProgram> ReviveAsync()
        {
            await _turn.WaitAsync();
            try
            {
                await (program.IsRunning ? Task.CompletedTask : program.RestartAsync());
                return program;
            }
            finally
            {
                _turn.Release();
            }
        }

        public ValueTask DisposeAsync()
        {
            _turn.Dispose();
            return program.DisposeAsync();
        }
    }
}
