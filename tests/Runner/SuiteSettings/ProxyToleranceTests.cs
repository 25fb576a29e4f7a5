using RunTests.Engine.Diffing;
using RunTests.Runner.Options;
using RunTests.Runner.SuiteSettings;

namespace RunTests.Tests.Runner.SuiteSettings;

/// <summary>Each allowance of the bundled settings, and where it ends.</summary>
internal sealed class ProxyToleranceTests
{
    private const string OpenDate = "A: 1\r\nX-Ignore-Header: Date\nDate: then\r\nB: 2\r\n";

    [TestCase("A: 1\n", "A: 1\nConnection: close\nProxy-Connection: keep-alive\n")]
    [TestCase("Connection: close\n", "Proxy-Connection: close\nConnection: close\n")]
    [TestCase("A: 1\n\nbody\n", "A: 1\r\n\r\nbody\n")]
    [TestCase(OpenDate, "A: 1\r\nDate: now\r\nB: 2\r\n")]
    [TestCase("X-Ignore-Header: Date\nDate: x\n\nX-Ignore-Header: Date\nDate: x\n", "Date: 1\r\n\r\nDate: 2\r\n")]
    [TestCase("HTTP/1.1  200 OK\nA:   1\n\na  b\n", "HTTP/1.1 200 OK\nA: 1\n\na  b\n")]
    public void Allows(string expected, string actual)
    {
        var reconciled = Privoxy("http://proxy").Reconcile(expected, actual);
        Assert.That(reconciled.Actual, Is.EqualTo(reconciled.Expected));
    }

    [TestCase("Connection: close\n", "", Description = "an expected optional header is required")]
    [TestCase("Connection: close\n", "Connection: keep-alive\n")]
    [TestCase("Connection: close\n", "Connection: close\nConnection: close\n")]
    [TestCase("A: 1\n", "A: 1\nconnection: close\n")]
    [TestCase("A: 1\n", "A: 1\nConnection-Id: 7\n")]
    [TestCase("A: 1\r\nB: 2\n", "A: 1\r\nB: 2\r\n", Description = "one CRLF makes all line ends count")]
    [TestCase("A: 1\r\n", "A: 1\n")]
    [TestCase("a\n", "a\r\r\n")]
    [TestCase(OpenDate, "A: 1\r\nB: 2\r\n", Description = "an ignored header must still be there")]
    [TestCase(OpenDate, "Date: now\r\nA: 1\r\nB: 2\r\n")]
    [TestCase(OpenDate, "A: 1\r\nDate: now\r\nDate: now\r\nB: 2\r\n")]
    [TestCase(OpenDate, "A: 1\r\nDate: now\r\nB: 3\r\n")]
    [TestCase("X-Ignore-Header: Date\n", "")]
    [TestCase("X-Ignore-Header: A\nA: 1\nX-Ignore-Header: B\nB: 1\n", "A: 2\nB: 2\n")]
    [TestCase("HTTP/1.1 200 OK\nA:  1\n", "HTTP/1.1 200 OK\nA:  1\n", Description = "the proxy must squeeze")]
    [TestCase("HTTP/1.1 200 OK\nA: \"a  b\"\n", "HTTP/1.1 200 OK\nA: \"a b\"\n")]
    [TestCase("HTTP/1.1 200 OK\n\na  b\n", "HTTP/1.1 200 OK\n\na b\n")]
    [TestCase("GET / HTTP/1.1\nA:  1\n", "GET / HTTP/1.1\nA: 1\n")]
    public void Refuses(string expected, string actual)
    {
        var reconciled = Privoxy("http://proxy").Reconcile(expected, actual);
        Assert.That(reconciled.Actual, Is.Not.EqualTo(reconciled.Expected));
    }

    [Test]
    public void AllowsNothingWithoutAProxy()
    {
        const string expected = "HTTP/1.1  200 OK\n", actual = "HTTP/1.1 200 OK\r\nConnection: close\r\n";
        Assert.That(Privoxy(proxy: null).Reconcile(expected, actual), Is.EqualTo((expected, actual)));
    }

    private static ProxyTolerance Privoxy(string proxy)
    {
        var settings = new Settings { Proxy = proxy };
        SettingsFile.Load(settings, "privoxy-runtests.pm");
        return settings.Tolerance;
    }
}
