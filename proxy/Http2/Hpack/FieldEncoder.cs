using RunTests.Format;
using RunTests.Proxy.Messages;

namespace RunTests.Proxy.Http2.Hpack;

/// <summary>
/// Which of the representations in RFC 7541 6 a field gets. With none, it is a literal that no table keeps.
/// </summary>
[Flags]
internal enum FieldStyle
{
    Plain = 0,

    /// <summary>An index if a table has the field; otherwise a literal that the dynamic table keeps.</summary>
    Indexed = 1,
    NeverIndexed = 2,
    Huffman = 4,

    /// <summary>The name is spelt out even if a table has it.</summary>
    NewName = 8,
}

/// <summary>
/// Encodes the field blocks of one direction of a connection. It sends any name and value as it is given.
/// </summary>
internal sealed class FieldEncoder
{
    private readonly FieldTable _table = new();
    private long? _dueSize;

    /// <summary>The peer allows no larger table, which the next block must acknowledge.</summary>
    public void Limit(long size) => _dueSize = size < (_dueSize ?? _table.Size) ? size : _dueSize;

    public byte[] Encode(IEnumerable<Field> fields, FieldStyle style = FieldStyle.Plain)
    {
        var block = StartBlock();
        foreach (var field in fields)
        {
            Write(block, field, style);
        }
        return [.. block];
    }

    public List<byte> StartBlock()
    {
        var block = new List<byte>();
        if (_dueSize is { } size)
        {
            WriteSize(block, size);
            _dueSize = null;
        }
        return block;
    }

    public void WriteSize(List<byte> block, long size)
    {
        WriteInteger(block, 0x20, 5, size);
        _table.Resize(size);
    }

    public void Write(List<byte> block, Field field, FieldStyle style)
    {
        var (indexed, spelt) = (style.HasFlag(FieldStyle.Indexed), style.HasFlag(FieldStyle.NewName));
        if (indexed && !spelt && _table.Find(entry => entry == field) is > 0 and var whole)
        {
            WriteInteger(block, 0x80, 7, whole);
            return;
        }
        var name = spelt ? 0 : _table.Find(entry => entry.Name == field.Name);
        WriteInteger(block, indexed ? 0x40 : style.HasFlag(FieldStyle.NeverIndexed) ? 0x10 : 0, indexed ? 6 : 4, name);
        if (name == 0)
        {
            WriteString(block, field.Name, style);
        }
        WriteString(block, field.Value, style);
        if (indexed)
        {
            _table.Add(field);
        }
    }

    private static void WriteString(List<byte> block, string text, FieldStyle style)
    {
        var coded = style.HasFlag(FieldStyle.Huffman);
        var bytes = coded ? Huffman.Encode(text) : Latin1.Bytes(text);
        WriteInteger(block, coded ? 0x80 : 0, 7, bytes.Length);
        block.AddRange(bytes);
    }

    private static void WriteInteger(List<byte> block, int pattern, int bits, long value)
    {
        var full = (1 << bits) - 1;
        block.Add((byte)(pattern | (int)Math.Min(value, full)));
        if (value < full)
        {
            return;
        }
        for (value -= full; value >= 0x80; value >>= 7)
        {
            block.Add((byte)(value | 0x80));
        }
        block.Add((byte)value);
    }
}
