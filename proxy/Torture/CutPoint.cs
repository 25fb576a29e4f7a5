using RunTests.Proxy.Sockets;

namespace RunTests.Proxy.Torture;

/// <summary>One way of breaking an exchange off.</summary>
/// <param name="After">How many bytes that side has sent by then, on all of its connections.</param>
internal sealed record CutPoint(bool AtClient, long After, CutKind Kind)
{
    /// <summary>Up to here every byte is a point. Further on, the bytes of large content are all alike.</summary>
    private const int Dense = 1024;

    private const int DenseAtEnd = 32;

    /// <summary>The client's first, then the backends', each in the order of their bytes.</summary>
    public static List<CutPoint> All(long clientBytes, long backendBytes) =>
        [.. Of(true, clientBytes), .. Of(false, backendBytes)];

    public override string ToString() =>
        $"the {(AtClient ? "client" : "backend")} {Kind.ToString().ToLowerInvariant()}s after {After} "
        + $"byte{(After == 1 ? "" : "s")}";

    private static IEnumerable<CutPoint> Of(bool atClient, long total)
    {
        var edges = Enumerable.Range(10, 30)
            .SelectMany(power => new[] { (1L << power) - 1, 1L << power, (1L << power) + 1 });
        return Enumerable.Range(0, Dense).Select(offset => (long)offset)
            .Concat(edges)
            .Concat(Enumerable.Range(1, DenseAtEnd).Select(back => total - back))
            .Where(offset => offset >= 0 && offset < total)
            .Distinct()
            .Order()
            .SelectMany(offset => Enum.GetValues<CutKind>().Select(kind => new CutPoint(atClient, offset, kind)));
    }
}
