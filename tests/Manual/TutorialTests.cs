using System.Net;
using System.Net.Sockets;
using System.Text.RegularExpressions;

namespace RunTests.Tests.Manual;

/// <summary>Follows the proxy tutorial from top to bottom, and holds the output to what the page shows.</summary>
[Platform(Exclude = "Win")]
[Parallelizable]
internal sealed class TutorialTests
{
    public const string Page = "docs/PROXIES.md";

    /// <summary>The faults that the reader's proxy has from each heading on.</summary>
    private static readonly Dictionary<string, string[]> s_story = new()
    {
        ["5. See the gate close"] = ["--DropsQuery", "--PutBecomesPost"],
        ["6. Tighten it"] = [],
    };

    [Test]
    public async Task It_takes_a_reader_from_their_proxy_to_a_gate()
    {
        using var reader = new Reader("--DropsQuery");
        reader.Narrow("1004 1034 1035");
        var output = "";
        var parts = Regex.Matches(
            Pages.Read(Page), @"^## ([^\n]*)|^```(\w*)\n(.*?)^```$", RegexOptions.Multiline | RegexOptions.Singleline);
        foreach (var (heading, language, text) in parts
            .Select(part => (part.Groups[1].Value, part.Groups[2].Value, part.Groups[3].Value)))
        {
            if (s_story.TryGetValue(heading, out var faults))
            {
                reader.BuildProxy(faults);
            }
            else if (text.StartsWith("<testcase>"))
            {
                reader.Folder.Write("data/test1", text);
            }
            else if (language == "sh")
            {
                var run = await reader.TypeAsync(
                    WithFreePorts(text).Replace("\nkill $!", "").Replace(" &\n", " &\ntrap 'kill $!' EXIT\n"));
                Assert.That(run.ExitCode, Is.EqualTo(text.Contains("# exits with 1") ? 1 : 0), text + run);
                output = run.Output;
            }
            else if (language == "text")
            {
                Assert.That(
                    text.Split(["\n", "..."], StringSplitOptions.None).Where(line => !output.Contains(line)), Is.Empty,
                    output);
            }
        }
        Assert.That(output, Does.Contain("1 tests out of 1 reported OK"));
        Assert.That(reader.Folder.Read("proxy.baseline"), Does.Contain("passed 1034"));
    }

    /// <summary>The page's ports may be taken on this machine.</summary>
    private static string WithFreePorts(string script)
    {
        var held = new Dictionary<string, TcpListener>();
        script = Regex.Replace(script, @"\b(8080|900[123])\b", port =>
        {
            held.TryAdd(port.Value, new TcpListener(IPAddress.Loopback, 0));
            held[port.Value].Start();
            return $"{((IPEndPoint)held[port.Value].LocalEndpoint).Port}";
        });
        held.Values.ToList().ForEach(listener => listener.Dispose());
        return script;
    }
}
