using RunTests.Format;

namespace RunTests.Engine.Logs;

/// <summary>The start of a file, for a failure's message.</summary>
internal static class Excerpt
{
    public static string Of(string path, int mostBytes = 4096)
    {
        // An empty file may be a named pipe, which would block whoever opens it.
        if (new FileInfo(path) is not { Exists: true, Length: > 0 } file)
        {
            return "";
        }
        using var stream = file.OpenRead();
        var bytes = new byte[Math.Min(file.Length, mostBytes)];
        var text = Latin1.Text(bytes.AsSpan(0, stream.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false)));
        return file.Length > mostBytes ? $"{text}\n[{file.Length - mostBytes} more bytes]\n" : text;
    }
}
