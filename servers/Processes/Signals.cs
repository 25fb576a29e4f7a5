namespace RunTests.Servers.Processes;

/// <summary>The signals that servers are controlled with.</summary>
public static class Signals
{
    private static readonly (string Name, int Linux, int Bsd)[] s_rows =
    [
        ("HUP", 1, 1), ("INT", 2, 2), ("QUIT", 3, 3), ("KILL", 9, 9), ("TERM", 15, 15),
        ("USR1", 10, 30), ("USR2", 12, 31), ("WINCH", 28, 28),
    ];

    public static IEnumerable<string> Names => s_rows.Select(row => row.Name);

    internal static int Number(string name)
    {
        var row = s_rows.Single(row => row.Name == name);
        return OperatingSystem.IsLinux() ? row.Linux : row.Bsd;
    }
}
