using RunTests.Format;
using RunTests.Servers.Hosting;

namespace RunTests.Servers.Http;

/// <summary>Sends a reply at the pace that a script asks for.</summary>
internal static class ReplyWriter
{
    /// <summary>The size of each piece under <c>writedelay</c>. Tests time their delays by it.</summary>
    private const int DelayedPiece = 20;

    public static Task<bool> SendAsync(Connection connection, Exchange exchange, HttpScript script, string reply) =>
        SendAsync(connection, exchange, script, [Latin1.Bytes(reply)]);

    /// <summary>False if the client went away first.</summary>
    public static async Task<bool> SendAsync(
        Connection connection, Exchange exchange, HttpScript script, List<ReadOnlyMemory<byte>> reply)
    {
        if (script.Stream)
        {
            // Test files expect these very bytes, which are those that the server of curl streams.
            var line = Latin1.Bytes("a string to stream 01234567890\n");
            while (!exchange.ClientGone.IsCancellationRequested && await connection.WriteAsync(line))
            {
            }
            return false;
        }
        var delay = script.WriteDelay;
        var piece = delay > TimeSpan.Zero ? DelayedPiece : int.MaxValue;
        foreach (var whole in reply)
        {
            for (var rest = whole; !rest.IsEmpty; rest = rest[Math.Min(piece, rest.Length)..])
            {
                if (!await connection.WriteAsync(rest[..Math.Min(piece, rest.Length)]))
                {
                    return false;
                }
                await exchange.DelayAsync(delay);
            }
        }
        await exchange.DelayAsync(script.Wait);
        return true;
    }
}
