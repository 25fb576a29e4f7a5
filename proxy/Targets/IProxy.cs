using RunTests.Proxy.Client;
using RunTests.Proxy.Sites;

namespace RunTests.Proxy.Targets;

/// <summary>A running proxy under test: a program, the embedded one, or one that someone else started.</summary>
internal interface IProxy : IAsyncDisposable
{
    int? ProcessId => null;

    /// <summary>Completes when its process ends.</summary>
    Task Ended => Task.CompletedTask;

    int PortOf(Setup setup);

    /// <summary>Returns a function that gives the end of its messages since this call.</summary>
    Func<string> LogFromNow() => () => "";

    /// <summary>How it ended, if it has; null while it runs. A death that is under way is waited for.</summary>
    /// <param name="log">Its recent messages.</param>
    Task<string?> CrashAsync(Route route, Func<string> log) => Task.FromResult<string?>(null);

    Task ReloadAsync() => throw new NotSupportedException("this proxy cannot be reloaded");

    Task DrainAsync() => throw new NotSupportedException("this proxy cannot be stopped gracefully");
}
