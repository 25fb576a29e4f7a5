using System.Net.Sockets;
using RunTests.Format.Dialects;
using RunTests.Tests.Support;

namespace RunTests.Tests.Servers.Http;

internal sealed class ConnectionMonitorTests
{
    [TestCase("8.18", 2)]
    [TestCase("8.21", 1)]
    [TestCase("8.22", 2)]
    public async Task Connections_that_close_together_are_reported_as_the_release_does(string release, int reports)
    {
        const string request = "GET /7 HTTP/1.1\r\n\r\n";
        await using var rig = await MockRig.StartAsync(
            "http", "<data>\nok\n</data>\n<servercmd>\nconnection-monitor\n</servercmd>",
            new Dialect(Version.Parse(release)));
        using (TcpClient first = new(), second = new())
        {
            foreach (var client in new[] { first, second })
            {
                await client.ConnectAsync(rig.Endpoint("HTTPPORT"));
                await client.GetStream().WriteAsync(RunTests.Format.Latin1.Bytes(request));
                await client.GetStream().ReadExactlyAsync(new byte[3]);
            }
        }

        Assert.That(
            await rig.RecordedAsync(),
            Is.EqualTo(request + request + string.Concat(Enumerable.Repeat("[DISCONNECT]\n", reports))));
    }
}
