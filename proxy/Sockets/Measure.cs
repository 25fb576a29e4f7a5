namespace RunTests.Proxy.Sockets;

/// <summary>How many of these bytes a read wants; negative if it needs more.</summary>
internal delegate int Measure(ReadOnlySpan<byte> bytes);

/// <summary>The usual ways to say how far a read goes.</summary>
internal static class Measures
{
    public static Measure All { get; } = _ => -1;

    public static Measure Some { get; } = bytes => bytes.IsEmpty ? -1 : bytes.Length;

    public static Measure Count(int count) => bytes => bytes.Length >= count ? count : -1;

    public static Measure Through(byte[] marker) => bytes => bytes.IndexOf(marker) is >= 0 and var at
        ? at + marker.Length
        : -1;
}
