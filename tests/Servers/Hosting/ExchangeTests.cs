using RunTests.Format;
using RunTests.Servers.Hosting;
using static RunTests.Tests.Support.TestText;

namespace RunTests.Tests.Servers.Hosting;

internal sealed class ExchangeTests
{
    [Test]
    public void ATranscriptThatLostBytesIsAFaultEvenIfWhatItKeptIsRight()
    {
        using var exchange = new Exchange(Parse(Test()), new Workspace(Path.GetTempPath(), "log"));
        exchange.Transcript.Append(Transcript.Server, "expected");
        Assert.That(exchange.Fault, Is.Null);
        exchange.Transcript.Append(Transcript.Server, GC.AllocateUninitializedArray<byte>(Limits.Transcript));
        Assert.That(exchange.Fault, Does.EndWith("transcript limit of 512 MiB"));
    }
}
