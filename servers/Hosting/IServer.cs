namespace RunTests.Servers.Hosting;

/// <summary>A started server. It belongs to one slot and serves one test at a time.</summary>
public interface IServer : IAsyncDisposable
{
    /// <summary>The values of its kind's variables, by name without the percent sign.</summary>
    IReadOnlyDictionary<string, string> Variables { get; }

    /// <summary>False once it cannot serve another test. The slot then starts a new one.</summary>
    bool IsAlive => true;

    /// <summary>Starts serving a test.</summary>
    Task ArmAsync(Exchange exchange);

    /// <summary>
    /// Called when the client has gone. Completes when all that the client sent is in the
    /// transcript, and promptly once <see cref="Exchange.Aborted"/> fires.
    /// </summary>
    Task DrainAsync();
}

/// <summary>The server cannot exist on this machine, so its tests are skipped with this reason.</summary>
public sealed class ServerUnavailableException(string reason) : Exception(reason);

/// <summary>The server should have started and did not, so its tests fail with its log.</summary>
public sealed class ServerStartException(string message, string log = "") : Exception(message)
{
    public string Log { get; } = log;

    /// <summary>No later test could run either, so the run stops.</summary>
    public bool StopsRun { get; init; }
}
