namespace RunTests.Proxy.Client;

/// <summary>What a client's script may do to the proxy and its backends, as their operator would.</summary>
internal interface IControls
{
    /// <summary>The proxy's first process; null if the runner did not start one.</summary>
    int? ProcessId { get; }

    /// <summary>How many connections the proxy holds to the backends.</summary>
    int BackendConnections { get; }

    Task StopBackendAsync(int number);

    void StartBackend(int number);

    /// <summary>Completes when the proxy has read its configuration again.</summary>
    Task ReloadAsync();

    /// <summary>Tells the proxy to stop gracefully, and does not wait for that.</summary>
    Task DrainAsync();

    /// <returns>False if the proxy is still running after that time.</returns>
    Task<bool> WaitStoppedAsync(TimeSpan longest, CancellationToken cancelled);
}
