using RunTests.Servers.Hosting;
using static RunTests.Servers.Telnet.TelnetDecoder;

namespace RunTests.Servers.Telnet;

/// <summary>
/// A Telnet server that negotiates two options, echoes the first data that it gets without the white space around it,
/// and closes.
/// </summary>
internal static class TelnetMock
{
    private const byte WindowSize = 31;
    private const byte NewEnvironment = 39;

    public static async Task ServeAsync(Connection client, Exchange exchange)
    {
        byte[] offers =
        [
            Escape, Do, NewEnvironment, Escape, Will, NewEnvironment,
            Escape, Dont, WindowSize, Escape, Wont, WindowSize,
        ];
        await client.WriteAsync(offers);
        var decoder = new TelnetDecoder();
        var echoed = false;
        while (await client.FillAsync())
        {
            var data = decoder.Decode(client.Buffered);
            client.Consume(client.Buffered.Length);
            exchange.Transcript.Append(Transcript.Server, data);
            if (!echoed && data.Length > 0)
            {
                echoed = true;
                await client.WriteAsync(
                    data.Trim(' ', '\t', '\r', '\n').Replace("\xff", "\xff\xff", StringComparison.Ordinal));
                await client.CloseSendAsync();
            }
        }
    }
}
