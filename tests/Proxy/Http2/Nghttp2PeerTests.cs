using System.Diagnostics;
using System.Text.Json;
using RunTests.Tests.Support;

namespace RunTests.Tests.Proxy.Http2;

/// <summary>Our frames, windows and HPACK against those of nghttp2, which are strict.</summary>
internal sealed class Nghttp2PeerTests
{
    private static readonly string s_visible = string.Concat(Enumerable.Range('!', 94).Select(code => (char)code));

    [TestCase("--padding=200")]
    [TestCase("--continuation")]
    [TestCase("--header-table-size=0")]
    [TestCase("--window-bits=6")]
    public async Task A_backend_serves_nghttp(string option)
    {
        var program = Programs.Require("nghttp");
        using var folder = new TempFolder();
        await using var rig = await MockRig.StartAsync("backend-h2c", "");
        var upload = folder.Write("upload", new string('u', 100_000));
        string[] arguments =
            [option, "-d", upload, "-H", $"x-all: {s_visible}", $"http://{rig.Servers.Variable("H2CBACKEND")}/7"];
        var run = await Programs.RunAsync(program, arguments);
        using var echo = JsonDocument.Parse(run.Output);
        Assert.That(echo.RootElement.GetProperty("headers").GetProperty("x-all").GetString(), Is.EqualTo(s_visible));
        Assert.That((echo.RootElement.GetProperty("bodyLength").GetInt32(), run.Error), Is.EqualTo((100_000, "")));
    }

    [Test]
    public async Task The_client_is_served_by_nghttpd_and_sees_its_errors()
    {
        var program = Programs.Require("nghttpd");
        using var folder = new TempFolder();
        var port = Programs.FreePort();
        string[] arguments = ["--no-tls", "-a", "127.0.0.1", "-d", folder.Path, "--echo-upload", "--padding=99", "--window-bits=12", "-c", "100", $"{port}"];
        using var server = Process.Start(program, arguments);
        try
        {
            await DirectClient.AwaitServerAsync(server, port);
            const string raw = """
                encode indexed huffman
                repeat 2
                request PUT /echo
                > X-Kept: the same value
                body pattern(300K)
                read
                end
                fields GET /
                field X-Upper 1
                frame HEADERS END_STREAM END_HEADERS
                ping
                frame PING stream=1
                ping
                """;
            const string expect = "response body = pattern(300K)\nstream 5 rejected\nconnection error PROTOCOL_ERROR";
            Assert.That(await DirectClient.MissesAsync(port, raw, expect), Is.Empty);
        }
        finally
        {
            server.Kill();
        }
    }
}
