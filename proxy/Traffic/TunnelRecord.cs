using System.Buffers;
using RunTests.Proxy.Messages;

namespace RunTests.Proxy.Traffic;

/// <summary>The bytes that one side read outside any HTTP message. More than the largest content is not kept.</summary>
internal sealed class TunnelRecord
{
    private readonly ArrayBufferWriter<byte> _bytes = new();
    private readonly Lock _lock = new();

    public ReadOnlyMemory<byte> Bytes
    {
        get
        {
            lock (_lock)
            {
                return _bytes.WrittenMemory;
            }
        }
    }

    public void Add(ReadOnlySpan<byte> bytes)
    {
        lock (_lock)
        {
            _bytes.Write(bytes[..Math.Min(bytes.Length, MessageReader.LargestBody - _bytes.WrittenCount)]);
        }
    }
}
