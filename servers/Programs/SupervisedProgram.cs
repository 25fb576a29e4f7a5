using RunTests.Format;
using RunTests.Servers.Hosting;
using RunTests.Servers.Processes;

namespace RunTests.Servers.Programs;

/// <summary>
/// A real program, run in the foreground as its profile says: the one mechanism behind sshd, nghttpx,
/// the fixtures and the proxies under test. Its ports and variables stay the same across restarts.
/// Starting, stopping and reloading are for one caller at a time; the properties are for any.
/// </summary>
public sealed class SupervisedProgram : IAsyncDisposable
{
    private const int MostAttempts = 5;

    /// <summary>Not every program takes its signals through handlers, so the wait for them is short.</summary>
    private static readonly TimeSpan s_handlerTime = TimeSpan.FromSeconds(1);

    private readonly RunContext _run;
    private readonly Installation _installation;
    private readonly TimeSpan _patience;
    private readonly string _output;
    private readonly ProgramLog _log;
    private volatile IChildProcess? _child;
    private volatile bool _ready;
    private volatile string? _givenUp;

    private SupervisedProgram(ProgramProfile profile, RunContext run, Installation installation, TimeSpan patience)
    {
        (Profile, _run, _installation, _patience) = (profile, run, installation, patience);
        _output = installation.PathOf("output.log");
        var logs = profile.Entries("log").Select(entry => installation.Template.Fill(entry.Words[0], entry.Line));
        _log = new ProgramLog([_output, .. logs.Select(installation.PathOf)]);
    }

    public ProgramProfile Profile { get; }

    /// <summary>All that its templates saw, its ports among them.</summary>
    public IReadOnlyDictionary<string, string> Variables => _installation.Variables;

    /// <summary><c>%DIR</c>, as a system string.</summary>
    public string Folder => _installation.Folder;

    /// <summary>It got ready, and has not ended since.</summary>
    public bool IsRunning => _ready && _child is { Exited.IsCompleted: false };

    /// <summary>The id of the present process; null if there is none.</summary>
    public int? ProcessId => _child is { Exited.IsCompleted: false } child ? child.Id : null;

    /// <summary>Completes when the present process ends, for whatever reason.</summary>
    public Task Ended => _child?.Exited ?? Task.CompletedTask;

    /// <summary>
    /// How it ended without being asked to, as in "nginx was ended by signal 11", or why it was given up and killed;
    /// null if neither.
    /// </summary>
    public string? Crash =>
        _child is { Exited: { IsCompletedSuccessfully: true } exited }
            ? $"{Profile.Name} {Installation.Describe(exited.Result)}"
            : _givenUp;

    /// <summary>
    /// The end of its output and of the profile's <c>log:</c> files, as bytes. A restart empties the output.
    /// </summary>
    public string Log => _log.Tail;

    /// <summary>
    /// Sets the program up, starts it, and waits until it is ready. If it lost a port to another, it gets new ones.
    /// </summary>
    /// <exception cref="ServerUnavailableException">
    /// It is not installed, or the profile's <c>&lt;unavailable&gt;</c> applies.
    /// </exception>
    /// <exception cref="ServerStartException">It did not start. Slowness ends here too, never in a skip.</exception>
    /// <exception cref="TestFormatException">The profile has a mistake.</exception>
    public static async Task<SupervisedProgram> StartAsync(
        ProgramProfile profile,
        RunContext run,
        ProgramSettings? settings = null)
    {
        settings ??= new ProgramSettings();
        for (var attempt = 1; ; attempt++)
        {
            SupervisedProgram? program = null;
            try
            {
                var installation = await Installation.MakeAsync(profile, run, settings);
                program = new SupervisedProgram(profile, run, installation, settings.Patience);
                await program.LaunchAsync();
                return program;
            }
            catch (ServerStartException error)
                when (attempt < MostAttempts && program is not null && program.LostAPort(error.Log))
            {
                continue;
            }
            catch (Exception error) when (error is IOException or UnauthorizedAccessException)
            {
                throw new ServerStartException($"{profile.Name} did not start: {error.Message}");
            }
        }
    }

    /// <summary>Returns a function that gives what the log has gained since this call.</summary>
    public Func<string> LogFromNow() => _log.FromNow();

    /// <summary>
    /// Sends the signal or runs the command of a key, and does not wait for what the program makes of it.
    /// </summary>
    /// <exception cref="ServerStartException">
    /// The profile lacks the key, the program is not running, or the command failed.
    /// </exception>
    public async Task ActAsync(string key)
    {
        var action = Profile.Entry(key) ?? throw new ServerStartException($"{Profile.Name} has no way to {key}");
        var child = Running(key);
        if (action.Words is ["signal", var name])
        {
            // A handler for this one alone may be an early one, which the process is about to replace.
            string[] signals = Profile.Entry("reload")?.Words is ["signal", var other] ? [name, other] : [name];
            using var deadline = new CancellationTokenSource(s_handlerTime);
            await Polling.UntilAsync(() => SignalHandlers.AreSet(child.Id, signals), deadline.Token);
        }
        await ActAsync(action, child);
    }

    /// <summary>Has it read its configuration again, and waits for the profile's <c>reloaded:</c> text.</summary>
    /// <exception cref="ServerStartException">It cannot reload, or did not.</exception>
    public async Task ReloadAsync()
    {
        var news = _log.FromNow();
        var release = SharedMemoryFromNow();
        await ActAsync("reload");
        await AwaitAsync(
            _child!, "reload", _ => Task.FromResult(news().Contains(Profile.Entry("reloaded")?.Value ?? "")));
        release(_child!.Id);
    }

    /// <summary>
    /// Ends it as the profile's <c>stop:</c> says, kills what is left, and waits until its ports are free.
    /// </summary>
    public async Task StopAsync()
    {
        using var deadline = Deadline();
        if (IsRunning && Profile.Entry("stop") is { } action)
        {
            var child = _child!;
            await ActAsync(action, child);
            await ((Task)child.Exited.WaitAsync(deadline.Token)).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
        await KillTreeAsync();
        await Polling.UntilAsync(() => _installation.Ports.All(PortPicker.IsFree), deadline.Token);
    }

    /// <summary>Starts it again with the same ports and files, whether it is running, stopped or has crashed.</summary>
    /// <exception cref="ServerStartException">It did not start.</exception>
    public async Task RestartAsync()
    {
        await StopAsync();
        await LaunchAsync();
    }

    /// <summary>Kills its process group. Whatever left the group ends with the run.</summary>
    public async ValueTask DisposeAsync()
    {
        _ready = false;
        if (Interlocked.Exchange(ref _child, null) is { } child)
        {
            child.Dispose();
            await child.Exited;
        }
    }

    private IChildProcess Running(string verb) =>
        _ready && _child is { Exited.IsCompleted: false } child
            ? child
            : throw new ServerStartException($"{Profile.Name} cannot {verb}: it is not running", Log);

    /// <summary>Returns what releases the segments that a process has made since this call.</summary>
    private Action<int> SharedMemoryFromNow()
    {
        if (Profile.Entry("release") is null)
        {
            return _ => { };
        }
        var older = SharedMemory.Existing();
        return processId => SharedMemory.Release(processId, older);
    }

    private async Task KillTreeAsync()
    {
        var child = _child;
        await DisposeAsync();
        child?.KillTree();
    }

    private async Task LaunchAsync()
    {
        var command = _installation.Template.Commands(Profile.Block("command")).SelectMany(words => words).ToList();
        if (command.Count == 0)
        {
            throw Profile.Error(
                "the profile has no command", "add a <command> block that runs the program in the foreground");
        }
        try
        {
            _givenUp = null;
            File.Delete(_output);
            var news = _log.FromNow();
            var release = SharedMemoryFromNow();
            _child = _installation.Spawn(command, _output);
            await AwaitAsync(_child, "start", giveUp => IsReadyAsync(news, giveUp));
            release(_child.Id);
            _ready = true;
        }
        catch (IOException error)
        {
            throw new ServerStartException($"{Profile.Name} did not start: {error.Message}");
        }
    }

    /// <summary>
    /// Without a <c>ready:</c> line, the program is ready when all its ports accept. Those that the caller added always
    /// must.
    /// </summary>
    private async Task<bool> IsReadyAsync(Func<string> news, CancellationToken giveUp)
    {
        var ports = Profile.Entry("ready") is null
            ? _installation.PortNames
            : _installation.PortNames.Except(Profile.Words("ports"));
        var conditions =
            Profile.Entries("ready").Select(entry => entry.Words).Concat(ports.Select(name => new[] { "port", name }));
        foreach (var words in conditions)
        {
            var holds = words[0] == "port"
                ? await PortPicker.AcceptsAsync(_installation.Port(words[1]), giveUp)
                : news().Contains(_installation.Template.Fill(string.Join(' ', words.Skip(1)), default));
            if (!holds)
            {
                return false;
            }
        }
        return true;
    }

    /// <summary>Waits for a condition. If the program ends first or takes too long, kills it and throws.</summary>
    private async Task AwaitAsync(IChildProcess child, string verb, Func<CancellationToken, Task<bool>> condition)
    {
        using var deadline = Deadline();
        var held = await Polling.UntilAsync(
            async () => child.Exited.IsCompleted || await condition(deadline.Token), deadline.Token);
        if (held && !child.Exited.IsCompleted)
        {
            return;
        }
        var why = held
            ? $"it {Installation.Describe(await child.Exited)}"
            : $"it was not ready within {_patience.TotalSeconds} s";
        var daemonHint = held && await child.Exited is { Code: 0, Signal: 0 } ? "; it must stay in the foreground" : "";
        await KillTreeAsync();
        _run.Interrupted.ThrowIfCancellationRequested();
        _givenUp = $"{Profile.Name} did not {verb}: {why}";
        throw new ServerStartException(_givenUp + daemonHint, Log);
    }

    private async Task ActAsync(ProfileEntry action, IChildProcess child)
    {
        if (action.Words is ["signal", var name])
        {
            child.Signal(name);
        }
        else
        {
            await _installation.RunAsync(_installation.Template.Words(action.Words.Skip(1), action.Line));
        }
    }

    private bool LostAPort(string log) =>
        log.Contains("already in use", StringComparison.OrdinalIgnoreCase)
            || !_installation.Ports.All(PortPicker.IsFree);

    private CancellationTokenSource Deadline()
    {
        var deadline = CancellationTokenSource.CreateLinkedTokenSource(_run.Interrupted);
        deadline.CancelAfter(_patience);
        return deadline;
    }
}
