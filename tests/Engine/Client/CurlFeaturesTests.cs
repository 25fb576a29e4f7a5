using RunTests.Engine.Client;
using RunTests.Format.Dialects;

namespace RunTests.Tests.Engine.Client;

internal sealed class CurlFeaturesTests
{
    private static readonly CurlVersion s_version = CurlVersion.Parse("""
        WARNING: this is a debug build
        curl 8.21.0-DEV (x86_64-pc-linux-gnu) libcurl/8.21.0-DEV (GnuTLS/3.7.9) LibreSSL/3.9.0 libssh2/1.10.0 nghttp2/1.52.0
        Protocols: file http
        Features: AsynchDNS Debug HTTP2 MultiSSL NTLM
        """);

    [Test]
    public void TheVersionIsFoundAfterOtherLines() =>
        Assert.That((s_version.Full, s_version.Number), Is.EqualTo(("8.21.0-DEV", "8.21.0")));

    [Test]
    public void OtherTextIsNoVersion() => Assert.That(CurlVersion.Parse("curl: not found\n"), Is.Null);

    [TestCase(
        "http http-ipv6 http-proxy http/2 h2c SSL OpenSSL libssh2 crypto debug threaded-resolver TrackMemory cookies",
        true)]
    [TestCase("ftp https GnuTLS libssh c-ares http/3 win32 ld_preload made-up", false)]
    public void FeaturesFollowFromTheVersion(string names, bool present) =>
        Assert.That(
            names.Split(' ').Where(name => CurlFeatures.From(s_version, Dialect.Latest).Has(name) != present),
            Is.Empty);

    [Test]
    public void AnOlderDebugBuildMustSayThatItTracksMemory() =>
        Assert.That(
            CurlFeatures.From(s_version with { Program = "curl 8.4.0 (Linux)" }, Dialect.Latest).Has("TrackMemory"),
            Is.False);

    [Test]
    public void ANewerDebugBuildTracksMemoryForAnOlderSuiteToo() =>
        Assert.That(CurlFeatures.From(s_version, new Dialect(new Version(8, 18))).Has("TrackMemory"), Is.True);

    [TestCase(12, "Debug", ExpectedResult = true)]
    [TestCase(12, "SSL", ExpectedResult = false)]
    [TestCase(13, "SSL", ExpectedResult = true)]
    public bool OlderUnitTestsNeedADebugBuild(int minor, string feature) =>
        CurlFeatures.From(s_version with { Features = [feature] }, new Dialect(new Version(8, minor))).Has("unittest");

    [TestCase("cookies: OFF\nproxy: ON\n")]
    [TestCase("cookies\n")]
    public void ABuildTurnsFeaturesOff(string printed)
    {
        var features = CurlFeatures.From(s_version, Dialect.Latest);
        Assert.That(ClientProgram.ApplyBuildOptions(features, printed), Is.EqualTo(["cookies"]));
        Assert.That((features.Has("cookies"), features.Has("proxy")), Is.EqualTo((false, true)));
    }
}
