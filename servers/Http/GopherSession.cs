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
        var reply = exchange.Test.Reply(DocumentNumber.SectionName("data", PartIn(selector)));
        await ReplyWriter.SendAsync(connection, exchange, new HttpScript(exchange.Test), reply);
        await connection.LingerAsync();
    }

    internal static int PartIn(string selector)
    {
        var name = selector.AsSpan(selector.LastIndexOf('/') + 1);
        return DocumentNumber.Read(name[Math.Max(name.IndexOfAnyInRange('0', '9'), 0)..]).Part;
    }
}
