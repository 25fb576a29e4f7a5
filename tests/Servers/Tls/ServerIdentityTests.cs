using System.Net.Security;
using System.Runtime.CompilerServices;
using System.Security.Cryptography.X509Certificates;
using RunTests.Servers.Tls;
using RunTests.Tests.Support;

namespace RunTests.Tests.Servers.Tls;

[Platform("Linux")]
internal sealed class ServerIdentityTests
{
    [Test]
    public void A_runtime_without_the_private_constructor_still_gives_a_context()
    {
        using var folder = new TempFolder();
        using var authority = new CertificateAuthority(folder.Path, "root", CertificateProfile.Authority("root"));
        var issued = authority.Issue("server", CertificateProfile.Server("localhost"));
        using var certificate = X509Certificate2.CreateFromPemFile(issued.CombinedFile);

        var context = ServerIdentity.Context(certificate, [], () => NoSuchConstructor(certificate));

        Assert.That(context.TargetCertificate.Thumbprint, Is.EqualTo(certificate.Thumbprint));
    }

    [UnsafeAccessor(UnsafeAccessorKind.Constructor)]
    private static extern SslStreamCertificateContext NoSuchConstructor(X509Certificate2 target);
}
