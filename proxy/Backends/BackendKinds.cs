using RunTests.Servers.Hosting;

namespace RunTests.Proxy.Backends;

/// <summary>This folder's rows of the server table.</summary>
internal static class BackendKinds
{
    public static ServerKind[] Rows { get; } =
    [
        new(BackendPool.Kind, BackendPool.VariableNames, _ => Task.FromResult<IServer>(new BackendPool())) { RequiredFeature = _ => null },
        Http2Backend.Kind("h2c", secure: false),
        Http2Backend.Kind("h2", secure: true),
    ];
}
