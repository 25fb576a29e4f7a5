using System.Runtime.InteropServices;
using System.Text;

namespace RunTests.Servers.Processes.Posix;

/// <summary>A null-terminated array of C strings in one block, one byte for each char.</summary>
internal readonly unsafe ref struct NativeStrings
{
    public NativeStrings(IReadOnlyList<string> strings)
    {
        var table = (strings.Count + 1) * sizeof(byte*);
        Pointer = (byte**)NativeMemory.AllocZeroed((nuint)(table + strings.Sum(text => text.Length + 1)));
        var next = (byte*)Pointer + table;
        for (var index = 0; index < strings.Count; index++)
        {
            Pointer[index] = next;
            next += Encoding.Latin1.GetBytes(strings[index], new Span<byte>(next, strings[index].Length)) + 1;
        }
    }

    public byte** Pointer { get; }

    public void Dispose() => NativeMemory.Free(Pointer);
}
