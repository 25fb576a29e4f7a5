using RunTests.Proxy.Backends;
using RunTests.Proxy.Sites;
using RunTests.Proxy.Traffic;
using RunTests.Servers.Hosting;

namespace RunTests.Proxy.Targets;

/// <summary>Backends without a proxy of the runner's, for a test that reaches them in its own way.</summary>
internal sealed class BackendServer(BackendPool pool, Vocabulary vocabulary, Func<bool> isWanted) : IServer
{
    private Assignment? _assignment;

    public required IReadOnlyDictionary<string, string> Variables { get; init; }

    public BackendPool Pool => pool;

    public bool IsAlive => isWanted();

    /// <summary>The rows of the server table.</summary>
    /// <param name="leaseOf">A slot's present lease. Beside a target, a test means that target's backends.</param>
    public static IEnumerable<ServerKind> Kinds(Func<Vocabulary> vocabulary, Func<int, Lease?> leaseOf)
    {
        return [Kind("backends", null), Kind("backend-h2c", "h2c"), Kind("backend-h2", "h2")];

        ServerKind Kind(string name, string? identity)
        {
            var names = identity is null ? BackendPool.VariableNames : [BackendPool.VariableOf(identity)];
            return new(name, names, start => Task.FromResult(Start(start))) { RequiredFeature = _ => null };

            IServer Start(ServerStart start)
            {
                if (Leased(start) is { } variables)
                {
                    return new Alias(variables);
                }
                var pool = new BackendPool(vocabulary().BackendProtocols, start.Run);
                if (identity is not null)
                {
                    pool.Add(identity);
                }
                return new BackendServer(pool, vocabulary(), () => Leased(start) is null)
                {
                    Variables = names.ToDictionary(variable => variable, variable => pool.Variables[variable]),
                };
            }

            IReadOnlyDictionary<string, string>? Leased(ServerStart start) =>
                leaseOf(start.Slot.Number)?.Site.Backends.Variables is { } given && given.ContainsKey(names[0])
                    ? given
                    : null;
        }
    }

    public Task ArmAsync(Exchange exchange)
    {
        _assignment = TargetServer.Assign(
            Stage.Of(exchange, TimeSpan.FromSeconds(10)), vocabulary.Language.Read(exchange.Test));
        pool.Roster.Add(_assignment);
        return Task.CompletedTask;
    }

    public Task DrainAsync() =>
        Interlocked.Exchange(ref _assignment, null) is { } served ? pool.SettleAsync(served) : Task.CompletedTask;

    public ValueTask DisposeAsync()
    {
        pool.Dispose();
        return ValueTask.CompletedTask;
    }

    private sealed record Alias(IReadOnlyDictionary<string, string> Variables) : IServer
    {
        public bool IsAlive => false;

        public Task ArmAsync(Exchange exchange) => Task.CompletedTask;

        public Task DrainAsync() => Task.CompletedTask;

        public ValueTask DisposeAsync() => ValueTask.CompletedTask;
    }
}
