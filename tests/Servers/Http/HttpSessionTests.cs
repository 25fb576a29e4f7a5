using RunTests.Tests.Support;
using static RunTests.Tests.Support.TestText;

namespace RunTests.Tests.Servers.Http;

internal sealed class HttpSessionTests
{
    private static readonly string s_parts =
        Section("data", "zero") + Section("data1", "one swsbounce") + Section("data2", "two")
                + Section("data3", "three swsclose") + Section(
            "data1000", "digest");

    [TestCase("7 70002", "zero\ntwo\n")]
    [TestCase("70001 70001", "one swsbounce\ntwo\n")]
    [TestCase("70003 7", "three swsclose\n")]
    [TestCase("70009 7", "")]
    public async Task PipelinedRequestsAreAnsweredInTurnAndAllRecorded(string paths, string answer)
    {
        var requests = string.Concat(paths.Split(' ').Select(path => $"GET /{path} HTTP/1.1\r\n\r\n"));
        Assert.That(await ExchangeAsync(requests), Is.EqualTo((answer, requests)));
    }

    [Test]
    public async Task CredentialsChooseThePart() =>
        Assert.That(
            (await ExchangeAsync("GET /7 HTTP/1.1\r\nAuthorization: Digest a\r\n\r\n")).Answer, Is.EqualTo("digest\n"));

    [TestCase("GET /7 HTTP/1.1\r\nHost", "")]
    [TestCase("PUT /7 HTTP/1.1\r\nContent-Length: 9\r\n\r\nshort", "")]
    [TestCase("PUT /7 HTTP/1.1\r\nContent-Length: 2\r\n\r\ntoo long", "zero\n")]
    public async Task ABrokenRequestIsRecordedWhole(string sent, string answer) =>
        Assert.That(await ExchangeAsync(sent), Is.EqualTo((answer, sent)));

    private static async Task<(string Answer, string Recorded)> ExchangeAsync(string sent)
    {
        await using var rig = await MockRig.StartAsync("http", s_parts);
        return (await rig.TalkAsync("HTTPPORT", sent), await rig.RecordedAsync());
    }
}
