using RunTests.Engine.Extension;
using RunTests.Format.Fixtures;
using RunTests.Format.Schema;

namespace RunTests.Engine.Fixtures;

/// <summary>
/// <c>&lt;identical&gt;</c>: pairs of files with the same bytes, compared a block at a time whatever their size.
/// </summary>
internal sealed class IdenticalCheck : ICheck
{
    private const int BlockSize = 64 * 1024;

    public char? Flag => 'o';

    public SectionRule Section { get; } = new("verify", "identical") { Validate = section => FilePair.In(section) };

    public async ValueTask<CheckOutcome> VerifyAsync(TestRun run)
    {
        if (run.Test.Find("verify", "identical") is not { } section)
        {
            return CheckOutcome.NotAsked;
        }
        foreach (var pair in FilePair.In(section))
        {
            var (original, copy) = (Locate(run, pair.Original), Locate(run, pair.Copy));
            if (original.FullName == copy.FullName)
            {
                throw section.Error("a file is compared with itself", "name the original and then its copy", pair.Line);
            }
            if (await DifferenceAsync(original, copy, run.Cancelled) is { } difference)
            {
                return CheckOutcome.Failed(
                    section, $"output ({pair.Copy})", $"{pair.Copy} is not a copy of {pair.Original}: {difference}\n");
            }
        }
        return CheckOutcome.Held;
    }

    /// <summary>How the files differ; null if they do not.</summary>
    public static async Task<string?> DifferenceAsync(FileInfo original, FileInfo copy, CancellationToken cancelled)
    {
        if (!original.Exists || !copy.Exists)
        {
            return $"the {(original.Exists ? "copy" : "original")} does not exist";
        }
        var shared = Math.Min(original.Length, copy.Length);
        var sizes = $"it has {copy.Length} bytes and the original {original.Length}";

        // What looks empty may be a named pipe, which would block whoever opens it.
        var same = shared == 0 ? 0 : await SameBytesAsync(original, copy, shared, cancelled);
        return same < shared ? $"they first differ at offset {same}; {sizes}"
            : original.Length != copy.Length ? sizes
            : null;
    }

    private static FileInfo Locate(TestRun run, string name)
    {
        var file = new FileInfo(run.Workspace.Resolve(name));
        return file.LinkTarget is null ? file : new FileInfo(file.ResolveLinkTarget(returnFinalTarget: true)!.FullName);
    }

    private static async Task<long> SameBytesAsync(
        FileInfo original, FileInfo copy, long length, CancellationToken cancelled)
    {
        await using FileStream left = original.OpenRead(), right = copy.OpenRead();
        byte[] leftBlock = new byte[BlockSize], rightBlock = new byte[BlockSize];
        for (long offset = 0; offset < length; offset += BlockSize)
        {
            var count = (int)Math.Min(BlockSize, length - offset);
            await left.ReadExactlyAsync(leftBlock, 0, count, cancelled);
            await right.ReadExactlyAsync(rightBlock, 0, count, cancelled);
            if (leftBlock.AsSpan(0, count).CommonPrefixLength(rightBlock) is var same && same < count)
            {
                return offset + same;
            }
        }
        return length;
    }
}
