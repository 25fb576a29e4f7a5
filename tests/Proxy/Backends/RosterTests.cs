using RunTests.Proxy.Backends;
using RunTests.Proxy.Messages;

namespace RunTests.Tests.Proxy.Backends;

internal sealed class RosterTests
{
    [TestCase("/1000/slow", false)]
    [TestCase("/1499/slow", false)]
    [TestCase("/2000/own", true)]
    [TestCase("/rewritten", true)]
    [TestCase("/1500/never-run", true)]
    public void A_request_that_the_proxy_repeats_hundreds_of_tests_later_is_not_the_running_tests(string target, bool isOwn)
    {
        var roster = new Roster();
        foreach (var earlier in Enumerable.Range(1000, 500).Select(Numbered))
        {
            roster.Add(earlier);
            roster.Remove(earlier);
        }
        var running = Numbered(2000);
        roster.Add(running);
        var request = new HttpMessage { IsComplete = true, Method = "GET", Target = target };
        Assert.That(roster.Claim(request).Test, Is.SameAs(isOwn ? running : null));
    }

    private static Assignment Numbered(int number) =>
        new(new(default, default), BackendScript.Empty, $"{number}") { ClientText = $"get /{number}/own\n" };
}
