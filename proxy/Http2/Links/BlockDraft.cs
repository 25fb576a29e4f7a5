using RunTests.Proxy.Http2.Hpack;
using RunTests.Proxy.Messages;

namespace RunTests.Proxy.Http2.Links;

/// <summary>
/// A field block that a script puts together. It is encoded only as it is sent, to keep the tables in step.
/// </summary>
internal sealed class BlockDraft
{
    private readonly List<(string? Name, Action<FieldEncoder, List<byte>> Write)> _items = [];
    private List<byte> _encoded = [];

    public void Add(Field field, FieldStyle style) =>
        _items.Add((field.Name, (encoder, block) => encoder.Write(block, field, style)));

    public void AddBytes(byte[] bytes) => _items.Add((null, (_, block) => block.AddRange(bytes)));

    public void AddTableSize(int size) => _items.Add((null, (encoder, block) => encoder.WriteSize(block, size)));

    /// <returns>False if it has no such field.</returns>
    public bool Omit(string name) => _items.RemoveAll(item => item.Name == name) > 0;

    /// <summary>Takes so many bytes from the start, or all if there are fewer.</summary>
    public byte[] Take(FieldEncoder encoder, int count)
    {
        if (_items.Count > 0)
        {
            _encoded = _encoded.Count > 0 ? _encoded : encoder.StartBlock();
            _items.ForEach(item => item.Write(encoder, _encoded));
            _items.Clear();
        }
        byte[] taken = [.. _encoded.Take(count)];
        _encoded.RemoveRange(0, taken.Length);
        return taken;
    }
}
