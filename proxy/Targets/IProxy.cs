namespace RunTests.Proxy.Targets;

/// <summary>A started proxy under test: a program, or the embedded one.</summary>
internal interface IProxy : IAsyncDisposable
{
    int Port { get; }

    /// <summary>The end of its messages since the last test began.</summary>
    string RecentLog { get; }

    void BeginTest();

    /// <summary>How it ended, if it has; null while it runs. A death that is under way is waited for.</summary>
    Task<string?> CrashAsync();
}
