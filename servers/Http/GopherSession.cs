using RunTests.Servers.Hosting;

namespace RunTests.Servers.Http;

/// <summary>Gopher: one selector line, answered with the part whose number follows its last slash.</summary>
internal static class GopherSession
{
    public static async Task RunAsync(Connection connection, Exchange exchange)
    {
        if (await connection.ReadLineAsync() is not { } selector)
        {
            exchange.Transcript.Append(Transcript.Server, connection.Buffered);
            return;
        }
        exchange.Transcript.Append(Transcript.Server, selector);
        var asked = DocumentNumber.FirstIn(selector.AsSpan(selector.LastIndexOf('/') + 1), exchange.Test.Number);
        var reply = exchange.Test.Reply(DocumentNumber.SectionOf(asked?.Part ?? 0));
        await ReplyWriter.SendAsync(connection, exchange, new HttpScript(exchange.Test), reply);
        await connection.LingerAsync();
    }
}
