using System.Diagnostics;
using RunTests.Format;
using RunTests.Servers.Hosting;

namespace RunTests.Servers.PingPong;

/// <summary>Sends at once, or byte by byte where a test asks for a slow server.</summary>
internal static class Throttle
{
    private static readonly TimeSpan s_perByte = TimeSpan.FromMilliseconds(5);

    public static async Task SendAsync(Connection connection, string text, bool slowly, Exchange exchange)
    {
        var bytes = Latin1.Bytes(text);
        if (!slowly)
        {
            await connection.WriteAsync(bytes);
            return;
        }

        // Each byte is due at a time counted from the start, so late timers do not add up.
        var start = Stopwatch.GetTimestamp();
        for (var sent = 0; sent < bytes.Length; sent++)
        {
            var wait = (s_perByte * sent) - Stopwatch.GetElapsedTime(start);
            if (!await exchange.DelayAsync(wait) || !await connection.WriteAsync(bytes.AsMemory(sent, 1)))
            {
                return;
            }
        }
    }
}
