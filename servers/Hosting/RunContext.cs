using System.Collections.Concurrent;
using RunTests.Format.Dialects;
using RunTests.Servers.Processes;

namespace RunTests.Servers.Hosting;

/// <summary>What the servers of all slots have in common. Paths are absolute system strings.</summary>
public sealed class RunContext : IAsyncDisposable
{
    private readonly ConcurrentDictionary<string, Lazy<Task<object>>> _shared = new();
    private readonly ConcurrentStack<object> _made = new();
    private int _portsTaken;

    /// <summary>The folder that the runner was started in; in a curl build, its <c>tests</c> folder.</summary>
    public required string StartDirectory { get; init; }

    /// <summary>The suite's source folder, <c>%SRCDIR</c>. Never written to.</summary>
    public required string SourceDirectory { get; init; }

    /// <summary>A private folder with a short, plain path for sockets, keys and configuration. Removed after the run.</summary>
    public required string ScratchDirectory { get; init; }

    public required IProcessLauncher Launcher { get; init; }

    public Dialect Dialect { get; init; } = Dialect.Latest;

    /// <summary>The cleaned environment that children start from, as bytes.</summary>
    public IReadOnlyDictionary<string, string> Environment { get; init; } = new Dictionary<string, string>();

    /// <summary>Whether the program under test has a feature, as <c>&lt;features&gt;</c> spells it.</summary>
    public Func<string, bool> HasFeature { get; init; } = _ => false;

    /// <summary>The values given with <c>-o NAME=VALUE</c>.</summary>
    public IReadOnlyDictionary<string, string> Options { get; init; } = new Dictionary<string, string>();

    /// <summary>The first port to use under <c>-b</c>; 0 lets the system choose.</summary>
    public int BasePort { get; init; }

    /// <summary>Fires when the run is interrupted.</summary>
    public CancellationToken Interrupted { get; init; }

    /// <summary>The port to bind for a variable: its <c>-o</c> value, the next one from the base port, or 0.</summary>
    public int PortFor(string variable) =>
        Options.TryGetValue(variable, out var value) && ushort.TryParse(value, out var port) ? port
        : BasePort == 0 ? 0
        : BasePort + Interlocked.Increment(ref _portsTaken) - 1;

    /// <summary>Makes something once for the run, when first needed. It is disposed of with the run, last made first.</summary>
    public async Task<T> SharedAsync<T>(string key, Func<Task<T>> make)
        where T : class
    {
        return (T)await _shared.GetOrAdd(key, _ => new(MakeAsync)).Value;

        async Task<object> MakeAsync()
        {
            var made = await make();
            _made.Push(made);
            return made;
        }
    }

    public async ValueTask DisposeAsync()
    {
        while (_made.TryPop(out var made))
        {
            if (made is IAsyncDisposable asynchronous)
            {
                await asynchronous.DisposeAsync();
            }
            else
            {
                (made as IDisposable)?.Dispose();
            }
        }
    }
}

/// <summary>What a kind is told when one of its servers is to start.</summary>
/// <param name="Name">The kind's name.</param>
/// <param name="Argument">What follows the name in <c>&lt;server&gt;</c>. A test with another argument gets another server.</param>
/// <param name="Slot">The slot's other servers. Those that the kind needs are running.</param>
/// <param name="Workspace">The folders of the test that asked for it.</param>
public sealed record ServerStart(string Name, string Argument, RunContext Run, ServerSet Slot, Workspace Workspace);

/// <summary>Where a test's command runs.</summary>
/// <param name="WorkingDirectory">An absolute path, <c>%PWD</c>.</param>
/// <param name="LogName">The log folder from there, <c>%LOGDIR</c>. It is emptied before each test, but for its subfolder <c>server</c>.</param>
public sealed record Workspace(string WorkingDirectory, string LogName)
{
    public string LogDirectory { get; } = Path.GetFullPath(LogName, WorkingDirectory);

    /// <summary>Is told each name that the runner uses in the log folder, so that its files can be told from a user's.</summary>
    public Action<string>? Uses { get; init; }

    /// <summary>The absolute path of a file in the log folder.</summary>
    public string LogFile(string name)
    {
        Uses?.Invoke(name);
        return Path.Join(LogDirectory, name);
    }

    /// <summary>The absolute path of a file that a test names.</summary>
    public string Resolve(string name) => Path.Combine(WorkingDirectory, Format.Latin1.ToSystem(name));
}
