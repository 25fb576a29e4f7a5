using RunTests.Engine.Diffing;
using RunTests.Engine.Extension;
using RunTests.Format;

namespace RunTests.Engine.Verification;

/// <summary>Holds a file against an expectation with a large body, a piece at a time.</summary>
internal static class StreamedComparison
{
    /// <summary>How much of each side, around the first difference, goes into the diff.</summary>
    private const int Before = 4096, After = 256 * 1024;

    /// <summary>Whether an expectation is large, and the output is compared with it just as it is.</summary>
    /// <param name="edits">The name of the section of line edits that would apply.</param>
    public static bool Applies(TestRun run, string expected, string? edits = null) =>
        run.Test.Bulks.AreIn(expected) && run.Tolerance == ProxyTolerance.None
        && !expected.Contains("%alternatives[", StringComparison.Ordinal)
        && (edits is null || (run.Test.Find("verify", edits) is null && !run.Context.HasFeature("CAcert")));

    public static CheckOutcome Compare(TestRun run, Section section, string subject, string expected, string path)
    {
        var pieces = run.Test.Bulks.Pieces(expected);

        // What looks empty may be a named pipe, which would block whoever opens it.
        using var actual = new FileInfo(path) is { Exists: true, Length: > 0 } ? File.OpenRead(path) : Stream.Null;
        var (same, length) = (SameBytes(pieces, actual), run.Test.Bulks.Length(expected));
        if (same == length && same == actual.Length)
        {
            return CheckOutcome.Held;
        }
        var start = Math.Max(same - Before, 0);
        var seen = new byte[Math.Min(actual.Length - start, After)];
        actual.Position = start;
        actual.ReadExactly(seen);
        var origin = new DiffOrigin(
            start, Slice(pieces, 0, start).Sum(piece => piece.Span.Count((byte)'\n')), length, actual.Length);
        var diff = UnifiedDiff.Render(
            [.. Slice(pieces, start, After).SelectMany(piece => piece.ToArray())], seen, origin);
        return CheckOutcome.Failed(section, subject, diff + Comparison.ExitRemark(run));
    }

    private static long SameBytes(IEnumerable<ReadOnlyMemory<byte>> pieces, Stream actual)
    {
        var (buffer, same) = (Array.Empty<byte>(), 0L);
        foreach (var piece in pieces)
        {
            buffer = buffer.Length < piece.Length ? new byte[piece.Length] : buffer;
            var read = actual.ReadAtLeast(buffer.AsSpan(0, piece.Length), piece.Length, throwOnEndOfStream: false);
            var common = piece.Span.CommonPrefixLength(buffer.AsSpan(0, read));
            same += common;
            if (common < piece.Length)
            {
                break;
            }
        }
        return same;
    }

    private static IEnumerable<ReadOnlyMemory<byte>> Slice(
        IEnumerable<ReadOnlyMemory<byte>> pieces, long start, long length)
    {
        foreach (var piece in pieces)
        {
            var (from, to) = (Math.Clamp(start, 0, piece.Length), Math.Clamp(start + length, 0, piece.Length));
            yield return piece[(int)from..(int)to];
            start -= piece.Length;
        }
    }
}
