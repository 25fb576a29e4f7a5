namespace RunTests.Proxy.Sockets;

internal enum CutKind
{
    Close,
    Reset,
    Stall,
}

/// <summary>Counts what one side of an exchange sends, and breaks the connection off after so many bytes.</summary>
/// <param name="after">Negative to count only.</param>
/// <param name="stall">How long a stall lasts before the connection is closed.</param>
internal sealed class Cut(CutKind kind, long after, TimeSpan stall)
{
    private long _sent;
    private int _struck;

    public long Sent => Interlocked.Read(ref _sent);

    public bool HasStruck => _struck > 0;

    /// <summary>Is called as the cut happens.</summary>
    public Action? OnStrike { get; set; }

    public static Cut None() => new(CutKind.Close, -1, TimeSpan.Zero);

    /// <summary>How many bytes of a write go out before the cut; null if it does not fall in this write.</summary>
    public int? Allow(int count)
    {
        var before = Interlocked.Add(ref _sent, count) - count;
        return after >= before && after < before + count ? (int)(after - before) : null;
    }

    public async Task StrikeAsync(RecordedSocket socket, CancellationToken cancelled)
    {
        Interlocked.Increment(ref _struck);
        OnStrike?.Invoke();
        if (kind == CutKind.Reset)
        {
            socket.Reset();
            return;
        }
        if (kind == CutKind.Stall)
        {
            socket.Note("stalled");
            await Task.Delay(stall, cancelled).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
        socket.Note("closed the connection");
        socket.Dispose();
    }
}
