namespace RunTests.Servers.Programs;

/// <summary>
/// Named shared memory outlives a program that is killed. Once its name is gone, the system frees it with the last
/// process that uses it, however that ends.
/// </summary>
internal static class SharedMemory
{
    private const string Folder = "/dev/shm/";

    /// <summary>The segments that exist now, to be left alone by <see cref="Release"/>.</summary>
    public static string[] Existing() => Directory.Exists(Folder) ? Directory.GetFiles(Folder) : [];

    /// <summary>
    /// Removes the names of the new segments that a process has mapped. Only Linux tells which they are.
    /// </summary>
    public static void Release(int processId, IEnumerable<string> older)
    {
        try
        {
            var mapped = File.ReadLines($"/proc/{processId}/maps")
                .Select(line => line[Math.Max(line.IndexOf('/'), 0)..]);
            foreach (var segment in Existing().Except(older).Intersect(mapped))
            {
                File.Delete(segment);
            }
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // The program still removes them itself when it is stopped in an orderly way.
        }
    }
}
