using RunTests.Format;
using RunTests.Proxy.Messages;

namespace RunTests.Proxy.Http2.Hpack;

/// <param name="Problem">Why the rest could not be decoded. The decoder is of no use after that.</param>
/// <param name="NeverIndexed">The names of the fields that the sender marked as too sensitive for a table.</param>
internal sealed record FieldBlock(List<Field> Fields, List<string> NeverIndexed, string? Problem)
{
    /// <summary>The names of the fields that were put into a table, or taken whole from one.</summary>
    public List<string> Indexed { get; } = [];
}

/// <summary>Decodes the field blocks of one direction of a connection, by RFC 7541. It repairs nothing.</summary>
internal sealed class FieldDecoder
{
    /// <summary>Bytes in a block, and in its fields once they are decoded.</summary>
    public const int LargestBlock = 1024 * 1024;

    private readonly FieldTable _table = new();

    /// <summary>The largest table that the encoder may use.</summary>
    public long Allowed { get; set; } = FieldTable.UsualSize;

    public FieldBlock Decode(ReadOnlySpan<byte> bytes)
    {
        var block = new FieldBlock([], [], null);
        try
        {
            ReadSizeUpdates(ref bytes);
            for (var size = 0; !bytes.IsEmpty;)
            {
                var isIndexed = bytes[0] >= 0x40;
                block.Fields.Add(ReadField(ref bytes, block));
                if (isIndexed)
                {
                    block.Indexed.Add(block.Fields[^1].Name);
                }
                size += FieldTable.SizeOf(block.Fields[^1]);
                Require(size <= LargestBlock, "its fields are over the limit of 1 MiB");
            }
            return block;
        }
        catch (InvalidDataException error)
        {
            return block with { Problem = error.Message };
        }
    }

    private static void Require(bool holds, string problem)
    {
        if (!holds)
        {
            throw new InvalidDataException(problem);
        }
    }

    private static long ReadInteger(ref ReadOnlySpan<byte> bytes, int bits)
    {
        Require(!bytes.IsEmpty, "it ends inside a field");
        var full = (1 << bits) - 1;
        long value = bytes[0] & full;
        var used = 1;
        for (var more = value == full; more; used++)
        {
            Require(used < bytes.Length, "it ends inside an integer");
            Require(used <= 8, "an integer is over the limit of 8 further bytes");
            value += (long)(bytes[used] & 0x7f) << (7 * (used - 1));
            more = bytes[used] >= 0x80;
        }
        bytes = bytes[used..];
        return value;
    }

    private static string ReadString(ref ReadOnlySpan<byte> bytes)
    {
        var coded = bytes is [>= 0x80, ..];
        var length = ReadInteger(ref bytes, 7);
        Require(length <= bytes.Length, "it ends inside a string");
        var text = bytes[..(int)length];
        bytes = bytes[(int)length..];
        return coded ? Huffman.Decode(text) : Latin1.Text(text);
    }

    private void ReadSizeUpdates(ref ReadOnlySpan<byte> bytes)
    {
        while (bytes is [>= 0x20 and < 0x40, ..])
        {
            _table.Resize(ReadInteger(ref bytes, 5));
            Require(_table.Size <= Allowed, $"it sets a table size of {_table.Size}, and {Allowed} is allowed");
        }
        if (_table.Size > Allowed)
        {
            throw new InvalidDataException($"it does not start by shrinking the table to the {Allowed} bytes allowed");
        }
    }

    private Field ReadField(ref ReadOnlySpan<byte> bytes, FieldBlock block)
    {
        var first = bytes[0];
        Require(first is < 0x20 or >= 0x40, "a table size update follows a field");
        if (first >= 0x80)
        {
            return Entry(ReadInteger(ref bytes, 7));
        }
        var index = ReadInteger(ref bytes, first >= 0x40 ? 6 : 4);
        var field = new Field(index == 0 ? ReadString(ref bytes) : Entry(index).Name, ReadString(ref bytes));
        if (first >= 0x40)
        {
            _table.Add(field);
        }
        else if (first >= 0x10)
        {
            block.NeverIndexed.Add(field.Name);
        }
        return field;
    }

    private Field Entry(long index) =>
        _table.At(index) ?? throw new InvalidDataException($"no table has index {index}");
}
