using DiffPlex.Model;

namespace RunTests.Engine.Diffing;

/// <summary>Where the parts that are compared lie in the whole texts, which agree up to there.</summary>
internal sealed record DiffOrigin(long Offset, int Lines, long BeforeLength, long AfterLength);

/// <summary>
/// Renders the difference between two byte strings as a unified diff of bounded size, in bounded time.
/// </summary>
internal static class UnifiedDiff
{
    public const int MaxOutputLines = 400;

    private const int ContextLines = 3;

    /// <summary>Returns printable lines, each with a newline, or nothing when the two are equal.</summary>
    public static string Render(ReadOnlySpan<byte> expected, ReadOnlySpan<byte> actual, DiffOrigin? origin = null) =>
        Render(expected, actual, "check-expected", "check-generated", origin);

    public static string Render(
        ReadOnlySpan<byte> before, ReadOnlySpan<byte> after, string beforeName, string afterName,
        DiffOrigin? origin = null)
    {
        var mismatch = before.CommonPrefixLength(after);
        if (mismatch == before.Length && mismatch == after.Length)
        {
            return "";
        }

        var start = StartOfContext(before[..mismatch]);
        var (left, right) =
            (new DiffWindow(before[start..], mismatch - start), new DiffWindow(after[start..], mismatch - start));
        var skippedLines = (origin?.Lines ?? 0) + before[..start].Count((byte)'\n');
        var body = GroupIntoHunks(Compare(left, right))
            .SelectMany(hunk => RenderHunk(hunk, left, right, skippedLines)).ToList();

        List<string> lines = [$"--- {beforeName}", $"+++ {afterName}", .. body.Take(MaxOutputLines)];
        if (origin is not null || body.Count > MaxOutputLines
            || left.HasMoreLines || right.HasMoreLines || left.HasClippedLine || right.HasClippedLine)
        {
            origin ??= new DiffOrigin(0, 0, before.Length, after.Length);
            lines.Add($"(shortened: the first difference is at byte offset {origin.Offset + mismatch}; "
                + $"expected {origin.BeforeLength} bytes, got {origin.AfterLength})");
        }

        return string.Join('\n', lines) + "\n";
    }

    private static int StartOfContext(ReadOnlySpan<byte> common)
    {
        var newline = common.Length;
        for (var line = 0; line <= ContextLines && newline >= 0; line++)
        {
            newline = common[..newline].LastIndexOf((byte)'\n');
        }

        return newline + 1;
    }

    private static List<DiffBlock> Compare(DiffWindow left, DiffWindow right)
    {
        var blocks = LineChanges.Between(left.Keys, right.Keys);

        // An insertion pushes equal lines out of one window, which would show as a change at its edge.
        if ((left.HasMoreLines || right.HasMoreLines) && blocks is [_, .., var last] && EndOf(last) == left.Lines.Count)
        {
            blocks.Remove(last);
        }

        return blocks;
    }

    private static List<List<DiffBlock>> GroupIntoHunks(List<DiffBlock> blocks)
    {
        var hunks = new List<List<DiffBlock>>();
        foreach (var block in blocks)
        {
            if (hunks.Count == 0 || block.DeleteStartA - EndOf(hunks[^1][^1]) > 2 * ContextLines)
            {
                hunks.Add([]);
            }

            hunks[^1].Add(block);
        }

        return hunks;
    }

    private static List<string> RenderHunk(List<DiffBlock> hunk, DiffWindow left, DiffWindow right, int skippedLines)
    {
        var leading = Math.Min(ContextLines, hunk[0].DeleteStartA);
        var (leftStart, rightStart) = (hunk[0].DeleteStartA - leading, hunk[0].InsertStartB - leading);
        var leftEnd = Math.Min(left.Lines.Count, EndOf(hunk[^1]) + ContextLines);
        var rightCount = leftEnd - leftStart + hunk.Sum(block => block.InsertCountB - block.DeleteCountA);

        List<string> lines =
        [
            $"@@ -{Range(skippedLines + leftStart, leftEnd - leftStart)} "
            + $"+{Range(skippedLines + rightStart, rightCount)} @@",
        ];
        var position = leftStart;
        foreach (var block in hunk)
        {
            lines.AddRange(Marked(' ', left, position, block.DeleteStartA));
            lines.AddRange(Marked('-', left, block.DeleteStartA, EndOf(block)));
            lines.AddRange(Marked('+', right, block.InsertStartB, block.InsertStartB + block.InsertCountB));
            position = EndOf(block);
        }

        lines.AddRange(Marked(' ', left, position, leftEnd));
        return lines;
    }

    private static int EndOf(DiffBlock block) => block.DeleteStartA + block.DeleteCountA;

    private static IEnumerable<string> Marked(char mark, DiffWindow side, int start, int end) =>
        side.Lines.Take(start..end).Select(line => mark + line);

    private static string Range(int start, int count) => count switch
    {
        0 => $"{start},0",
        1 => $"{start + 1}",
        _ => $"{start + 1},{count}",
    };
}
