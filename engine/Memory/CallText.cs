using System.Buffers.Text;

namespace RunTests.Engine.Memory;

/// <summary>
/// A cursor over the call in a log line. Each method consumes what it names and says whether that was there.
/// </summary>
internal ref struct CallText(ReadOnlySpan<byte> text)
{
    private ReadOnlySpan<byte> _rest = text;

    public bool Take(ReadOnlySpan<byte> expected) => _rest.StartsWith(expected) && Advance(expected.Length);

    public bool TakeNumber(out long number) =>
        Utf8Parser.TryParse(_rest, out number, out var length) && number >= 0 && Advance(length);

    /// <summary>Takes a pointer other than null.</summary>
    public bool TakeAddress(out ulong address)
    {
        address = 0;
        return Take("0x"u8) && Utf8Parser.TryParse(_rest, out address, out var length, 'x') && Advance(length);
    }

    /// <summary>Skips the remaining arguments and takes the pointer, other than null, that the call returned.</summary>
    public bool TakeResult(out ulong address)
    {
        var marker = ") = "u8;
        var at = _rest.LastIndexOf(marker);
        address = 0;
        return at >= 0 && Advance(at + marker.Length) && TakeAddress(out address);
    }

    private bool Advance(int length)
    {
        _rest = _rest[length..];
        return true;
    }
}
