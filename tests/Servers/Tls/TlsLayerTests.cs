using System.Net;
using System.Net.Security;
using System.Net.Sockets;
using System.Security.Cryptography.X509Certificates;
using RunTests.Format;
using RunTests.Format.Dialects;
using RunTests.Servers.Hosting;
using RunTests.Servers.Tls;
using RunTests.Tests.Support;

namespace RunTests.Tests.Servers.Tls;

internal sealed class TlsLayerTests
{
    [TestCase(false, null, ExpectedResult = true)]
    [TestCase(true, "test-client-cert.pem", ExpectedResult = true)]
    [TestCase(true, null, ExpectedResult = false)]
    [TestCase(true, "test-elsewhere.pem", ExpectedResult = false)]
    [TestCase(true, "../../stranger.pem", ExpectedResult = false)]
    public async Task<bool> Only_an_acceptable_client_reaches_the_handler(bool demandCertificate, string clientFile)
    {
        using var folder = new TempFolder();
        await using var run = new RunContext
        {
            StartDirectory = folder.Path,
            SourceDirectory = folder.Path,
            ScratchDirectory = folder.Path,
            Launcher = null,
        };
        using var otherAuthority = new CertificateAuthority(
            folder.Path, "other", CertificateProfile.Authority("other"));
        otherAuthority.Issue("stranger", CertificateProfile.Client("stranger"));

        var reached = false;
        var kind = TlsLayer.Kind("secure", "PORT", (_, _) => Task.FromResult(reached = true), demandCertificate);
        var workspace = new Workspace(folder.Path, ".");
        await using var servers = new ServerSet(1, run, [kind]);
        using var exchange = new Exchange(new TestCase(7, "test7", Dialect.Latest, [], []), workspace);
        await servers.UseAsync("secure", workspace);
        await servers.ArmAsync(exchange);
        await ShakeHandsAsync(int.Parse(servers.Variable("PORT")), run, clientFile);
        await servers.DrainAsync(exchange, TimeSpan.FromMinutes(1));
        Assert.That(exchange.Fault, Is.Null);
        return reached;
    }

    [Test]
    public async Task A_client_that_speaks_no_TLS_is_reset()
    {
        await using var rig = await MockRig.StartAsync("mqtts", "");
        using var client = new TcpClient();
        await client.ConnectAsync(rig.Endpoint("MQTTSPORT"));
        await client.GetStream().WriteAsync("plain text\r\n"u8.ToArray());
        await Assert.ThatAsync(() => client.GetStream().CopyToAsync(Stream.Null), Throws.TypeOf<IOException>());
        Assert.That(await rig.RecordedAsync(), Is.Empty);
    }

    /// <summary>Throws unless the server verifies as localhost under the suite's authority.</summary>
    private static async Task ShakeHandsAsync(int port, RunContext run, string clientFile)
    {
        var policy = new X509ChainPolicy
        {
            TrustMode = X509ChainTrustMode.CustomRootTrust,
            RevocationMode = X509RevocationMode.NoCheck,
            DisableCertificateDownloads = true,
        };
        policy.CustomTrustStore.ImportFromPemFile(await SuiteCertificates.AuthorityFileAsync(run));
        var identity = clientFile is null
            ? null
            : await ServerIdentity.LoadAsync(run, await SuiteCertificates.ServerFileAsync(run, clientFile));
        using var client = new TcpClient();
        await client.ConnectAsync(IPAddress.Loopback, port);
        await using var secure = new SslStream(client.GetStream());
        await secure.AuthenticateAsClientAsync(new SslClientAuthenticationOptions
        {
            TargetHost = "localhost",
            CertificateChainPolicy = policy,
            ClientCertificateContext = identity,
        });
        try
        {
            await secure.CopyToAsync(Stream.Null).WaitAsync(TimeSpan.FromMinutes(1));
        }
        catch (IOException)
        {
            // This is one of the ways in which a refused client learns of it.
        }
    }
}
