using System.Buffers;
using RunTests.Format;

namespace RunTests.Servers.Hosting;

/// <summary>
/// What the servers recorded for one test, in memory, under the names of the files that curl's servers write.
/// </summary>
public sealed class Transcript
{
    public const string Server = "server.input";
    public const string Proxy = "proxy.input";
    public const string Socks = "socksd-request.log";
    public const string Dns = "dnsd.input";

    private readonly Lock _lock = new();
    private readonly Dictionary<string, ArrayBufferWriter<byte>> _files = [];
    private long _size;

    /// <summary>More than <see cref="Limits.Transcript"/> arrived, and the rest was dropped.</summary>
    public bool Overflowed => Interlocked.Read(ref _size) > Limits.Transcript;

    public IReadOnlyList<string> Files
    {
        get
        {
            lock (_lock)
            {
                return [.. _files.Keys];
            }
        }
    }

    public static string Upload(int testNumber) => $"upload.{testNumber}";

    public void Append(string file, string text) => Append(file, Latin1.Bytes(text));

    public void Append(string file, ReadOnlySpan<byte> bytes)
    {
        lock (_lock)
        {
            if (Interlocked.Add(ref _size, bytes.Length) > Limits.Transcript)
            {
                return;
            }
            if (!_files.TryGetValue(file, out var content))
            {
                _files[file] = content = new ArrayBufferWriter<byte>(Math.Max(bytes.Length, 256));
            }
            content.Write(bytes);
        }
    }

    /// <summary>Starts a file afresh, as a second upload does.</summary>
    public void Truncate(string file)
    {
        lock (_lock)
        {
            _files[file] = new ArrayBufferWriter<byte>();
        }
    }

    public ReadOnlyMemory<byte> Read(string file)
    {
        lock (_lock)
        {
            return _files.TryGetValue(file, out var content) ? content.WrittenMemory : default;
        }
    }
}
