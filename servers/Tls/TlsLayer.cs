using System.Net.Security;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using RunTests.Servers.Hosting;

namespace RunTests.Servers.Tls;

/// <summary>
/// Puts TLS around any handler. Like stunnel, it offers the system's protocol versions, resumes sessions and ignores
/// ALPN.
/// </summary>
internal static class TlsLayer
{
    /// <summary>A mock behind TLS, with the certificate that follows the server's name in the test.</summary>
    public static ServerKind Kind(
        string name, string variable, ConnectionHandler handler, bool clientCertificate = false) =>
        new(name, [variable], async start =>
            new StreamServer(start, variable, Transport.IPv4, await WrapAsync(start, handler, clientCertificate)));

    /// <param name="clientCertificate">
    /// Only a client with a certificate from the suite's authority reaches the handler.
    /// </param>
    public static async Task<ConnectionHandler> WrapAsync(
        ServerStart start, ConnectionHandler inner, bool clientCertificate)
    {
        var identity = await ServerIdentity.LoadAsync(
            start.Run, await SuiteCertificates.ServerFileAsync(start.Run, start.Argument));
        var clientPolicy = clientCertificate ? TrustOnly(await SuiteCertificates.AuthorityFileAsync(start.Run)) : null;
        return async (connection, exchange) =>
        {
            // A handshake adds to the policy, so each gets a copy.
            var options = new SslServerAuthenticationOptions
            {
                ServerCertificateContext = identity,
                ClientCertificateRequired = clientCertificate,
                CertificateChainPolicy = clientPolicy?.Clone(),
            };
            if (await connection.SecureAsync(options))
            {
                await inner(connection, exchange);
            }
            else
            {
                // As stunnel does. A client must not take a refusal for an empty reply.
                connection.Reset();
            }
        };
    }

    private static X509ChainPolicy TrustOnly(string authorityFile)
    {
        var policy = new X509ChainPolicy
        {
            TrustMode = X509ChainTrustMode.CustomRootTrust,
            RevocationMode = X509RevocationMode.NoCheck,
            DisableCertificateDownloads = true,
        };
        try
        {
            policy.CustomTrustStore.ImportFromPemFile(authorityFile);
        }
        catch (Exception error) when (error is CryptographicException or IOException or UnauthorizedAccessException)
        {
            throw new ServerStartException($"{authorityFile} is not a PEM file with a certificate: {error.Message}");
        }
        return policy;
    }
}
