using RunTests.Servers.Hosting;

namespace RunTests.Servers.Dict;

/// <summary>
/// A DICT server (RFC 2229) that answers one command, with the test's <c>&lt;data&gt;</c> or else with no match.
/// </summary>
internal static class DictMock
{
    public static async Task ServeAsync(Connection client, Exchange exchange)
    {
        await client.WriteAsync("220 dictserver <xnooptions> <msgid@msgid>\n");
        var answered = false;
        while (await client.ReadLineAsync() is { } line)
        {
            exchange.Transcript.Append(Transcript.Server, line);

            // CLIENT only says who is asking.
            if (!answered && !line.StartsWith("CLIENT ", StringComparison.OrdinalIgnoreCase))
            {
                answered = true;
                await client.WriteAsync(
                    exchange.Test.Reply("data") is { Length: > 0 } reply ? reply : "552 No matches\n");
                await client.CloseSendAsync();
            }
        }
        exchange.Transcript.Append(Transcript.Server, client.Buffered);
    }
}
