namespace RunTests.Proxy.Sockets;

/// <summary>
/// Gathers what a script sends, so that consecutive steps leave in one write and reach the peer together.
/// </summary>
internal sealed class Outbox
{
    private const int LargestJoined = 32 * 1024;

    private static readonly TimeSpan s_trickleGap = TimeSpan.FromMilliseconds(1);

    private readonly List<byte[]> _pieces = [];

    public bool IsEmpty => _pieces.Count == 0;

    public void Add(byte[] bytes) => _pieces.Add(bytes);

    /// <summary>The writes to make. Content too large to arrive at once anyway is not copied.</summary>
    public List<byte[]> Take()
    {
        var apart = _pieces.Count < 2 || _pieces.Exists(piece => piece.Length > LargestJoined);
        List<byte[]> writes = apart ? [.. _pieces] : [[.. _pieces.SelectMany(piece => piece)]];
        _pieces.Clear();
        return writes;
    }

    /// <summary>Makes the writes or, if they are to trickle, one write for each byte.</summary>
    public static async Task<bool> SendAsync(
        RecordedSocket socket, IEnumerable<byte[]> writes, bool trickle, TimeSpan patience, CancellationToken cancelled)
    {
        foreach (var bytes in trickle ? writes.SelectMany(write => write.Chunk(1)) : writes)
        {
            if (!await socket.SendAsync(bytes, patience, cancelled))
            {
                return false;
            }
            await Task.Delay(trickle ? s_trickleGap : TimeSpan.Zero, CancellationToken.None);
        }
        return true;
    }
}
