using System.Buffers;
using System.Text;

namespace RunTests.Engine.Results;

/// <summary>Writes the fields of one item of a <see cref="PackedList{T}"/>.</summary>
internal sealed class Packer
{
    private readonly ArrayBufferWriter<byte> _bytes = new();
    private readonly Dictionary<object, int> _indexes = [];

    /// <summary>The values that many items have in common.</summary>
    public List<object?> Shared { get; } = [null];

    public ReadOnlySpan<byte> Written => _bytes.WrittenSpan;

    public Packer Restart()
    {
        _bytes.ResetWrittenCount();
        return this;
    }

    /// <summary>Seven bits a byte, lowest first.</summary>
    public Packer Number(long value)
    {
        var rest = (ulong)value;
        for (; rest >= 0x80; rest >>= 7)
        {
            _bytes.Write([(byte)(rest | 0x80)]);
        }
        _bytes.Write([(byte)rest]);
        return this;
    }

    public Packer Bit(bool value) => Number(value ? 1 : 0);

    public Packer Time(TimeSpan value) => Number(value.Ticks);

    /// <param name="key">What tells equal values, if they cannot themselves.</param>
    public Packer Share(object? value, object? key = null)
    {
        if (value is not null && _indexes.TryAdd(key ?? value, Shared.Count))
        {
            Shared.Add(value);
        }
        return Number(value is null ? 0 : _indexes[key ?? value]);
    }

    public Packer Test(TestInfo test)
    {
        var digits = $"{test.Id.Number}";
        var numbered = test.Path.EndsWith(digits, StringComparison.Ordinal);
        Number(test.Id.Number).Share(test.Id.Variant).Number(Encoding.UTF8.GetByteCount(test.Name));
        Encoding.UTF8.GetBytes(test.Name, _bytes);
        return Share(test.Keywords, key: (nameof(test.Keywords), string.Join('\n', test.Keywords)))
            .Share(numbered ? test.Path[..^digits.Length] : test.Path).Bit(numbered);
    }
}

/// <summary>Reads what a <see cref="Packer"/> wrote, in the same order.</summary>
internal sealed class Unpacker(byte[] bytes, int next, List<object?> shared)
{
    public long Number()
    {
        var value = 0L;
        for (var shift = 0; ; shift += 7)
        {
            value |= (bytes[next] & 0x7fL) << shift;
            if (bytes[next++] < 0x80)
            {
                return value;
            }
        }
    }

    public bool Bit() => Number() != 0;

    public TimeSpan Time() => new(Number());

    public T Shared<T>() => (T)shared[(int)Number()]!;

    public TestInfo Test()
    {
        var id = new TestId((int)Number(), Shared<string>());
        var length = (int)Number();
        var name = Encoding.UTF8.GetString(bytes, next, length);
        next += length;
        return new TestInfo(
            id, name, Shared<IReadOnlyList<string>>(), Shared<string>() + (Bit() ? $"{id.Number}" : ""));
    }
}
