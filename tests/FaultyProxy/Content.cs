using System.Globalization;

namespace RunTests.FaultyProxy;

/// <summary>Reads a message's content piece by piece. No step waits for input twice, so a piece may be empty.</summary>
internal static class Content
{
    /// <param name="untilClose">Content without framing fields runs to the end of the input.</param>
    public static IEnumerable<byte[]> Of(Message message, Wire wire, bool untilClose, HashSet<Fault> faults)
    {
        var codings = message.Members("Transfer-Encoding");
        var lengths = message.Members("Content-Length").Distinct().ToList();
        if (codings.Count > 0 && !(lengths.Count > 0 && faults.Contains(Fault.PrefersLength)))
        {
            return lengths.Count > 0 || message.IsOld || codings[^1] != "chunked" ? throw new BadMessageException()
                : codings.Count > 1 ? throw new BadMessageException(501)
                : Chunks(message, wire, faults);
        }
        if (lengths.Count == 0)
        {
            return untilClose ? Counted(wire, long.MaxValue, mayEnd: true) : [];
        }
        message.Length = (lengths.Count == 1 || faults.Contains(Fault.TakesFirstLength))
            && long.TryParse(lengths[0], NumberStyles.None, null, out var length)
            ? length
            : throw new BadMessageException();
        return Counted(wire, length, faults.Contains(Fault.CompletesCutMessages));
    }

    private static IEnumerable<byte[]> Counted(Wire wire, long count, bool mayEnd)
    {
        while (count > 0 && !wire.AtEnd())
        {
            var piece = wire.Take(count);
            count -= piece.Length;
            yield return piece;
        }
        if (count > 0 && !mayEnd)
        {
            throw new BadMessageException();
        }
    }

    private static IEnumerable<byte[]> Chunks(Message message, Wire wire, HashSet<Fault> faults)
    {
        var style = faults.Contains(Fault.ReadsChunkSizesAsDecimal)
            ? NumberStyles.None
            : NumberStyles.AllowHexSpecifier;
        var mayEnd = faults.Contains(Fault.CompletesCutMessages);
        while (!wire.AtEnd())
        {
            var line = wire.ReadLine();
            var digits = faults.Contains(Fault.RejectsChunkExtensions) ? line : line.Split(';')[0];
            var size = uint.TryParse(digits, style, null, out var read) ? read : throw new BadMessageException();
            if (size == 0)
            {
                message.Fields.AddRange(message.ReadSection(wire).Where(_ => faults.Contains(Fault.MergesTrailers)));
                yield break;
            }
            foreach (var piece in Counted(wire, size, mayEnd).Prepend([]))
            {
                yield return piece;
            }
            if (faults.Contains(Fault.EndsContentAtCutLineEnd) && wire.EndsAfterCr())
            {
                yield break;
            }
            if (wire.AtEnd() || wire.ReadLine().Length > 0)
            {
                break;
            }
            yield return [];
        }
        if (!mayEnd)
        {
            throw new BadMessageException();
        }
    }
}
