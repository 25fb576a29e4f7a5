namespace RunTests.Servers.Hosting;

/// <summary>One slot's servers. Each starts when a test first needs it and then stays for later tests.</summary>
/// <param name="number">The slot's number, from 1.</param>
public sealed class ServerSet(int number, RunContext run, IReadOnlyList<ServerKind> kinds) : IAsyncDisposable
{
    private readonly List<Running> _running = [];
    private readonly List<Running> _inUse = [];

    public int Number { get; } = number;

    /// <summary>The variables of the current test's servers.</summary>
    public IEnumerable<KeyValuePair<string, string>> Variables =>
        _inUse.SelectMany(running => running.Server.Variables).DistinctBy(pair => pair.Key);

    /// <summary>Splits a line of <c>&lt;server&gt;</c> into the server's name and its argument.</summary>
    public static (string Name, string Argument) SplitEntry(string entry)
    {
        var parts = entry.Split([' ', '\t'], 2, StringSplitOptions.TrimEntries);
        return (parts[0].ToLowerInvariant(), parts.Length > 1 ? parts[1] : "");
    }

    public static ServerKind? FindKind(IEnumerable<ServerKind> kinds, string name) =>
        kinds.FirstOrDefault(kind => kind.Name == name || kind.Aliases.Contains(name));

    /// <summary>The current test's server of a kind.</summary>
    public IServer? Find(string name) => _inUse.Find(running => running.Kind.Name == name)?.Server;

    /// <summary>The value of a variable among the current test's servers.</summary>
    public string? Variable(string name)
    {
        foreach (var running in _inUse)
        {
            if (running.Server.Variables.TryGetValue(name, out var value))
            {
                return value;
            }
        }
        return null;
    }

    /// <summary>Makes the named servers, and those whose variables the test mentions, the current ones.</summary>
    /// <exception cref="ServerUnavailableException">The test must be skipped.</exception>
    /// <exception cref="ServerStartException">The test must fail.</exception>
    public async Task SelectAsync(IEnumerable<string> entries, Func<string, bool> mentions, Workspace workspace)
    {
        _inUse.Clear();
        foreach (var entry in entries)
        {
            await UseAsync(entry, workspace);
        }
        foreach (var kind in kinds.Where(kind =>
            kind.StartsOnMention && kind.Variables.Any(name => mentions(name) && Variable(name) is null)))
        {
            try
            {
                await UseAsync(kind.Name, workspace);
            }
            catch (ServerUnavailableException)
            {
                // The test did not ask for this server, so it must do without.
            }
        }
    }

    /// <summary>Adds a server, written as in <c>&lt;server&gt;</c>, to the current test's.</summary>
    public async Task<IServer> UseAsync(string entry, Workspace workspace)
    {
        var (name, argument) = SplitEntry(entry);
        var kind = FindKind(kinds, name) ?? throw new ServerUnavailableException($"no server for {name}");
        if (_inUse.Find(used => used.Kind == kind && (argument.Length == 0 || used.Argument == argument))
            is { } current)
        {
            return current.Server;
        }
        if (!_running.Exists(other => other.Kind == kind))
        {
            kind.RequireInstalled?.Invoke(run);
        }
        foreach (var need in kind.Needs)
        {
            await UseAsync(need, workspace);
        }

        // A fixed port can serve only one argument at a time.
        var fixedPort = kind.Variables.Any(run.Options.ContainsKey);
        await StopAsync(
            other => other.Kind == kind && (!other.Server.IsAlive || (fixedPort && other.Argument != argument)));
        var running = _running.Find(other => other.Kind == kind && other.Argument == argument);
        if (running is null)
        {
            running = new Running(
                kind, argument, await kind.StartAsync(new ServerStart(kind.Name, argument, run, this, workspace)));
            _running.Add(running);
        }
        _inUse.Add(running);
        return running.Server;
    }

    public async Task ArmAsync(Exchange exchange)
    {
        foreach (var running in _inUse)
        {
            await running.Server.ArmAsync(exchange);
        }
    }

    /// <summary>Completes the transcript. Connections still open after the grace period are cut.</summary>
    public async Task DrainAsync(Exchange exchange, TimeSpan grace)
    {
        exchange.EndClient();
        using var deadline = new CancellationTokenSource(grace);
        using var abort = deadline.Token.Register(exchange.Abort);
        foreach (var running in Enumerable.Reverse(_inUse).OrderByDescending(running => running.Kind.Relays))
        {
            await running.Server.DrainAsync();
        }
    }

    /// <summary>Stops a server, and those that depend on it, so that the next test gets new ones.</summary>
    public async Task KillAsync(string entry)
    {
        if (FindKind(kinds, SplitEntry(entry).Name) is { } kind)
        {
            await StopAsync(running => running.Kind == kind || running.Kind.Needs.Contains(kind.Name));
        }
    }

    public async ValueTask DisposeAsync() => await StopAsync(_ => true);

    private async Task StopAsync(Predicate<Running> which)
    {
        foreach (var running in Enumerable.Reverse(_running.FindAll(which)))
        {
            _running.Remove(running);
            _inUse.Remove(running);
            await running.Server.DisposeAsync();
        }
    }

    private sealed record Running(ServerKind Kind, string Argument, IServer Server);
}
