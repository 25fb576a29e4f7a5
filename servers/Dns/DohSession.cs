using RunTests.Format;
using RunTests.Servers.Hosting;

namespace RunTests.Servers.Dns;

/// <summary>Answers the queries that a client posts on one connection.</summary>
internal static class DohSession
{
    public static async Task ServeAsync(Connection connection, Exchange exchange)
    {
        while (await connection.ReadMessageAsync(DohRequest.Parse, exchange) is { } request)
        {
            if (DnsQuery.Parse(request.Message) is not { } query)
            {
                var status = request.Refusal ?? DohRequest.BadRequest;
                await connection.WriteAsync($"HTTP/1.1 {status}\r\nContent-Length: 0\r\nConnection: close\r\n\r\n");
                await connection.LingerAsync();
                return;
            }
            if (await DnsMock.ResolveAsync(query, exchange) is { } answer)
            {
                var fields = $"Content-Type: {DohRequest.MediaType}\r\nContent-Length: {answer.Length}\r\n";
                await connection.WriteAsync($"HTTP/1.1 200 OK\r\n{fields}\r\n{Latin1.Text(answer)}");
            }
        }
    }
}
