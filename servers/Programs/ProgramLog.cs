using RunTests.Format;

namespace RunTests.Servers.Programs;

/// <summary>The files that a program writes its messages to.</summary>
internal sealed class ProgramLog(IReadOnlyList<string> files)
{
    private const int Shown = 8 * 1024;
    private const int Searched = 1024 * 1024;

    /// <summary>The end of each file.</summary>
    public string Tail => string.Concat(files.Select(file => Read(file, 0, Shown)));

    /// <summary>Returns a function that gives what has been written since this call.</summary>
    public Func<string> FromNow()
    {
        var starts =
            files.Select(file => (File: file, Start: File.Exists(file) ? new FileInfo(file).Length : 0)).ToList();
        return () => string.Concat(starts.Select(log => Read(log.File, log.Start, Searched)));
    }

    private static string Read(string path, long start, int most)
    {
        try
        {
            if (!File.Exists(path))
            {
                return "";
            }
            using var file = File.OpenHandle(path, share: FileShare.ReadWrite | FileShare.Delete);
            var length = RandomAccess.GetLength(file);
            var buffer = new byte[Math.Clamp(length - start, 0, most)];
            return Latin1.Text(buffer.AsSpan(0, RandomAccess.Read(file, buffer, length - buffer.Length)));
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return $"cannot read {path}: {error.Message}\n";
        }
    }
}
