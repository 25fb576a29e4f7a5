using RunTests.Servers.Hosting;

namespace RunTests.Servers.Dict;

/// <summary>This folder's rows of the server table.</summary>
internal static class DictKinds
{
    public static ServerKind[] Rows { get; } =
    [
        ServerKind.Plain("dict", "DICTPORT", Transport.IPv4, DictMock.ServeAsync),
    ];
}
