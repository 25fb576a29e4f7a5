using System.Diagnostics;
using System.Text;
using RunTests.Format;
using RunTests.Servers.Hosting;

namespace RunTests.Servers.PingPong;

/// <summary>Sends at once, or byte by byte where a test asks for a slow server.</summary>
internal static class Throttle
{
    private static readonly TimeSpan s_perByte = TimeSpan.FromMilliseconds(5);

    public static async Task SendAsync(Connection connection, string text, bool slowly, Exchange exchange)
    {
        if (!slowly)
        {
            await SendAtOnceAsync(connection, text);
            return;
        }
        var bytes = Latin1.Bytes(text);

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

    /// <summary>A large file goes through one buffer, and is not copied whole.</summary>
    private static async Task SendAtOnceAsync(Connection connection, string text)
    {
        var buffer = new byte[Math.Min(text.Length, Bulks.Least)];
        for (var sent = 0; sent < text.Length; sent += buffer.Length)
        {
            var count = Encoding.Latin1.GetBytes(text, sent, Math.Min(buffer.Length, text.Length - sent), buffer, 0);
            if (!await connection.WriteAsync(buffer.AsMemory(0, count)))
            {
                return;
            }
        }
    }
}
