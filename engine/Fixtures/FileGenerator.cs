using System.Runtime.InteropServices;
using RunTests.Engine.Extension;
using RunTests.Format;
using RunTests.Format.Fixtures;

namespace RunTests.Engine.Fixtures;

/// <summary>
/// Writes the files of <c>&lt;generate&gt;</c>, a block at a time. The bytes look random, so that a lost, repeated
/// or swapped part shows, and depend only on the file's name, so that a failure can be repeated.
/// </summary>
internal static class FileGenerator
{
    private const int BlockSize = 64 * 1024;

    public static async Task WriteAllAsync(TestRun run, Section section)
    {
        foreach (var file in GeneratedFile.In(section))
        {
            try
            {
                await WriteAsync(Path.GetFullPath(run.Workspace.Resolve(file.Name)), file.Size, run.Cancelled);
            }
            catch (Exception error) when (error is IOException or UnauthorizedAccessException)
            {
                throw section.Error(
                    Latin1.FromSystem($"cannot write the file: {error.Message}"),
                    "files belong under %LOGDIR or %DOCROOT", file.Line);
            }
        }
    }

    public static async Task WriteAsync(string path, long size, CancellationToken cancelled)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        using var file = File.OpenHandle(path, FileMode.Create, FileAccess.Write);
        var block = new byte[BlockSize];
        var state = Path.GetFileName(path).Aggregate(1UL, (hash, letter) => (hash * 257) + letter);
        for (long offset = 0; offset < size; offset += BlockSize)
        {
            state = Fill(block, state);
            await RandomAccess.WriteAsync(
                file, block.AsMemory(0, (int)Math.Min(BlockSize, size - offset)), offset, cancelled);
        }
    }

    /// <summary>A 64-bit linear congruential generator, with its high bits folded onto the weak low ones.</summary>
    private static ulong Fill(byte[] block, ulong state)
    {
        foreach (ref var word in MemoryMarshal.Cast<byte, ulong>(block.AsSpan()))
        {
            state = (state * 6364136223846793005) + 1442695040888963407;
            word = state ^ (state >> 32);
        }
        return state;
    }
}
