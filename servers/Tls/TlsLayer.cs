using System.Net.Security;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using RunTests.Servers.Hosting;

namespace RunTests.Servers.Tls;

/// <summary>Puts TLS around any handler.</summary>
internal static class TlsLayer
{
    public static Task<ConnectionHandler> WrapAsync(ServerStart start, ConnectionHandler inner, bool clientCertificate)
    {
        var request = new CertificateRequest("CN=localhost", ECDsa.Create(ECCurve.NamedCurves.nistP256), HashAlgorithmName.SHA256);
        var options = new SslServerAuthenticationOptions
        {
            ServerCertificate = request.CreateSelfSigned(DateTimeOffset.UtcNow.AddDays(-1), DateTimeOffset.UtcNow.AddDays(1)),
            ClientCertificateRequired = clientCertificate,
        };
        return Task.FromResult<ConnectionHandler>(async (connection, exchange) =>
        {
            if (await connection.SecureAsync(options))
            {
                await inner(connection, exchange);
            }
        });
    }
}
