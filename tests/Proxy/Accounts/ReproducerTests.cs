using System.Diagnostics;
using System.Text.Json;
using RunTests.Proxy.Accounts;
using RunTests.Tests.Support;

namespace RunTests.Tests.Proxy.Accounts;

internal sealed class ReproducerTests
{
    [TestCase("ForwardsNamedRequestFields", "1150", "backend got .*X-Private: this hop only")]
    [TestCase("TruncatesLargeRequests", "1237", "backend got .*Content-Length: 65536")]
    [TestCase("HidesNotFound", "1189", "client got .*HTTP/1.1 200 ")]
    public async Task The_script_of_a_miss_shows_it_without_the_runner(string fault, string test, string shows)
    {
        var python = Environment.GetEnvironmentVariable("PATH").Split(Path.PathSeparator).Select(path => Path.Join(path, "python3")).FirstOrDefault(File.Exists);
        if (python is null)
        {
            Assert.Ignore("python3 is not installed");
        }
        using var folder = new TempFolder();
        await CommandLine.RunAsync(folder, [.. TestProxy.CommandFlags(fault), "--json", "run.json", test]);
        var line = File.ReadLines(folder["run.json"]).Single(one => one.Contains("\"reproducer\""));
        using var result = JsonDocument.Parse(line);
        folder.Write("confirm.py", result.RootElement.GetProperty("reproducer").GetString());

        using var proxy = await TestProxy.StartAsync(backends: 1, fault);
        var run = await CommandLine.FinishAsync(Process.Start(
            new ProcessStartInfo(python, [folder["confirm.py"], $"{proxy.Port}", $"{proxy.BackendPorts[0]}"])
            {
                RedirectStandardInput = true,
                RedirectStandardOutput = true,
                RedirectStandardError = true,
            }));
        Assert.That(run.ExitCode, Is.Zero, run.ToString());
        Assert.That(run.Output, Does.Match(shows));
    }

    [TestCase("a\"\\\r\n\xff", 6, @"b""a\""\\\r\n\xff""")]
    [TestCase("Host: h:1\r\n\r\nh:1", 16, @"b""Host: "" + PROXY + b""\r\n\r\nh:1""")]
    [TestCase("HTTP/1.1 200 OK\r\n\r\nab", 1019, @"b""HTTP/1.1 200 OK\r\n\r\n"" + b""x"" * 1000")]
    [TestCase("10\r\nab", 57, @"(b""10\r\n"" + b""x"" * 16 + b""\r\n"") * 2 + b""3\r\n"" + b""x"" * 3 + b""\r\n"" + b""0\r\n\r\n""")]
    public void Bytes_keep_their_length_and_framing(string start, long length, string expression) =>
        Assert.That(new PythonBytes([("h:1", "PROXY")]).Of(start, length), Is.EqualTo(expression));
}
