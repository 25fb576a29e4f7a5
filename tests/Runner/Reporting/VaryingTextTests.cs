using RunTests.Runner.Reporting;

namespace RunTests.Tests.Runner.Reporting;

internal sealed class VaryingTextTests
{
    [TestCase("Host is \"127.0.0.1:40123\"", "Host is \"127.0.0.1:PORT\"")]
    [TestCase("Date is \"Wed, 23 Dec 2026 19:29:19 GMT\"", "Date is \"DATE\"")]
    [TestCase("the target is \"/4001/bcdfghjklmnp?a\"", "the target is \"/4001/UNIQUE?a\"")]
    [TestCase("X-Id is \"0f8fad5b-d9cb-469f-a165-70867728950e\"", "X-Id is \"UNIQUE\"")]
    [TestCase("Via is \"1.0 first, 1.1 box.lan (squid/5.7)\"", "Via is \"1.0 first, 1.1 HOST (squid/VERSION)\"")]
    [TestCase("it is \"/a/bcdfg...\" (80 bytes)", "it is \"/a/...\" (80 bytes)")]
    public void WhatVariesGetsAFixedWord(string text, string masked) =>
        Assert.That(new[] { text, masked }.Select(one => VaryingText.Mask(one, "box")), Is.All.EqualTo(masked));

    [TestCase("the status is 502")]
    [TestCase("the version is \"HTTP/1.0\"")]
    [TestCase("the target is \"/api/1.2/box\"")]
    [TestCase("the body has 65536 bytes")]
    public void WhatTellsFaultsApartStays(string text) => Assert.That(VaryingText.Mask(text, "box"), Is.EqualTo(text));
}
