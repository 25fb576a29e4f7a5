namespace RunTests.Tests.Servers.Processes;

/// <summary>Looks at processes that are not our children, and so cannot be waited for.</summary>
internal static class ProcessProbe
{
    public static bool IsAlive(string id)
    {
        try
        {
            return !File.ReadAllText($"/proc/{int.Parse(id)}/stat").Contains(") Z ");
        }
        catch (IOException)
        {
            return false;
        }
    }

    public static void AssertEnds(string id) => Assert.That(() => IsAlive(id), Is.False.After(30_000, 10), $"process {id.Trim()} is still alive");
}
