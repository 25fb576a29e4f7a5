using System.Text.Json;
using RunTests.Proxy.Accounts;
using RunTests.Tests.Support;
using static RunTests.Tests.Support.TestText;

namespace RunTests.Tests.Proxy.Accounts;

internal sealed class ReproducerTests
{
    [TestCase("ForwardsNamedRequestFields", "1150", "backend got .*X-Private: this hop only")]
    [TestCase("TruncatesLargeRequests", "1237", "backend got .*Content-Length: 65536")]
    [TestCase("HidesNotFound", "1189", "client got .*HTTP/1.1 200 ")]
    public async Task The_script_of_a_miss_shows_it_without_the_runner(string fault, string test, string shows)
    {
        using var folder = new TempFolder();
        Assert.That(await ReplayAsync(folder, fault, test), Does.Match(shows));
    }

    [Test]
    public async Task A_name_that_looks_like_a_declaration_to_Python_stays_a_comment()
    {
        using var folder = new TempFolder();
        var test = Test(Section("server", "target") + Section("raw", "get /1"), Section("expect", "response status 404"));
        folder.Write("test1", test.Replace("<name>\nsample", "<name>\nTransfer-Encoding: identity"));
        var output = await ReplayAsync(folder, "HidesNotFound", "-o", $"TESTDIR={folder.Path}", "1");
        Assert.That(output, Does.Match("client got .*HTTP/1.1 200 "));
    }

    [TestCase("a\"\\\r\n\xff", 6, @"b""a\""\\\r\n\xff""")]
    [TestCase("Host: h:1\r\n\r\nh:1", 16, @"b""Host: "" + PROXY + b""\r\n\r\nh:1""")]
    [TestCase("HTTP/1.1 200 OK\r\n\r\nab", 1019, @"b""HTTP/1.1 200 OK\r\n\r\n"" + b""x"" * 1000")]
    [TestCase("10\r\nab", 57, @"(b""10\r\n"" + b""x"" * 16 + b""\r\n"") * 2 + b""3\r\n"" + b""x"" * 3 + b""\r\n"" + b""0\r\n\r\n""")]
    public void Bytes_keep_their_length_and_framing(string start, long length, string expression) =>
        Assert.That(new PythonBytes([("h:1", "PROXY")]).Of(start, length), Is.EqualTo(expression));

    private static async Task<string> ReplayAsync(TempFolder folder, string fault, params string[] selection)
    {
        var python = Programs.Require("python3");
        await CommandLine.RunAsync(folder, [.. TestProxy.CommandFlags(fault), "--json", "run.json", .. selection]);
        var line = File.ReadLines(folder["run.json"]).Single(one => one.Contains("\"reproducer\""));
        using var result = JsonDocument.Parse(line);
        var script = folder.Write("confirm.py", result.RootElement.GetProperty("reproducer").GetString());

        using var proxy = await TestProxy.StartAsync(backends: 1, fault);
        var run = await Programs.RunAsync(python, script, $"{proxy.Port}", $"{proxy.BackendPorts[0]}");
        Assert.That(run.ExitCode, Is.Zero, run.ToString());
        return run.Output;
    }
}
