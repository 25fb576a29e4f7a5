using System.Net.Security;
using RunTests.Servers.Hosting;
using RunTests.Servers.Tls;

namespace RunTests.Proxy.Backends;

/// <summary>The run's one certificate for 127.0.0.1 and localhost, for backends and targets that speak TLS.</summary>
public sealed record LoopbackCertificate(string AuthorityFile, IssuedCertificate Files)
{
    public static Task<LoopbackCertificate> OfAsync(RunContext run) => run.SharedAsync("loopback certificate", () =>
    {
        using var authority = new CertificateAuthority(
            Path.Join(run.ScratchDirectory, "target-tls"), "ca", CertificateProfile.Authority("runtests proxy CA"));
        return Task.FromResult(new LoopbackCertificate(
            authority.CertificateFile,
            authority.Issue("localhost", CertificateProfile.Server("localhost", "127.0.0.1"))));
    });

    public static async Task<SslStreamCertificateContext> IdentityAsync(RunContext run) =>
        await ServerIdentity.LoadAsync(run, (await OfAsync(run)).Files.CombinedFile);
}
