using RunTests.Proxy.Client;
using RunTests.Proxy.Sites;

namespace RunTests.Proxy.Targets;

/// <summary>A proxy that someone else started.</summary>
internal sealed class RemoteProxy(Uri url) : IProxy
{
    private readonly Knocker _knocker = new();

    public int PortOf(Setup setup) => url.Port;

    public async Task<string?> CrashAsync(Route route, Func<string> log) =>
        await _knocker.IsRefusedAsync(route) ? "it stopped listening" : null;

    public ValueTask DisposeAsync() => ValueTask.CompletedTask;
}
