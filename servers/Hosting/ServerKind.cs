namespace RunTests.Servers.Hosting;

/// <summary>Serves one connection. The connection is closed when the task ends.</summary>
public delegate Task ConnectionHandler(Connection connection, Exchange exchange);

/// <summary>A row of the server table: a name that <c>&lt;server&gt;</c> may hold, and how to start it.</summary>
/// <param name="Variables">The variables that it gives to tests, without the percent sign.</param>
public sealed record ServerKind(string Name, string[] Variables, Func<ServerStart, Task<IServer>> StartAsync)
{
    /// <summary>Other names for the same server, as <c>scp</c> is for <c>sftp</c>.</summary>
    public string[] Aliases { get; init; } = [];

    /// <summary>Given the name that a test used, the feature that curl must have; null if none.</summary>
    public Func<string, string?> RequiredFeature { get; init; } = name => name;

    /// <summary>Kinds that are started before this one and armed with it.</summary>
    public string[] Needs { get; init; } = [];

    /// <summary>
    /// Throws <see cref="ServerUnavailableException"/> for a missing program, before anything is started for its sake.
    /// </summary>
    public Action<RunContext>? RequireInstalled { get; init; }

    /// <summary>Also started for a test that uses one of its variables without naming it.</summary>
    public bool StartsOnMention { get; init; }

    /// <summary>It passes traffic on to other servers, so it is drained before them.</summary>
    public bool Relays { get; init; }

    /// <summary>A mock on a stream socket. Its variable is the port, or the path of a Unix socket.</summary>
    public static ServerKind Plain(string name, string variable, Transport transport, ConnectionHandler handler) =>
        new(name, [variable], start => Task.FromResult<IServer>(new StreamServer(start, variable, transport, handler)))
        { StartsOnMention = true };
}
