using RunTests.Servers.Hosting;

namespace RunTests.Servers.Programs;

/// <summary>This folder's rows of the server table.</summary>
internal static class ProgramKinds
{
    public static ServerKind[] Rows { get; } = [];
}
