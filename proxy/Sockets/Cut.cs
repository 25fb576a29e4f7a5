namespace RunTests.Proxy.Sockets;

internal enum CutKind
{
    Close,
    Reset,
    Stall,
}

/// <summary>Counts what one side of an exchange sends, and breaks the connection off after so many bytes.</summary>
/// <param name="after">Negative to count only.</param>
internal sealed class Cut(CutKind kind, long after)
{
    private long _sent;
    private int _struck;

    public long Sent => Interlocked.Read(ref _sent);

    public bool HasStruck => _struck > 0;

    /// <summary>
    /// Is called as the cut happens. A stall lasts until its task ends, and then the connection is closed.
    /// </summary>
    public Func<Task> OnStrike { get; init; } = () => Task.CompletedTask;

    public static Cut None() => new(CutKind.Close, -1);

    /// <summary>How many bytes of a write go out before the cut; null if it does not fall in this write.</summary>
    public int? Allow(int count)
    {
        var before = Interlocked.Add(ref _sent, count) - count;
        return after >= before && after < before + count ? (int)(after - before) : null;
    }

    public async Task StrikeAsync(RecordedSocket socket)
    {
        Interlocked.Increment(ref _struck);
        if (kind == CutKind.Stall)
        {
            socket.Note("stalled");
        }
        await OnStrike();
        if (kind == CutKind.Reset)
        {
            socket.Reset();
            return;
        }
        socket.Note("closed the connection");
        socket.Dispose();
    }
}
