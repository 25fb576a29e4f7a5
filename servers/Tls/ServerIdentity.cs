using System.Collections.ObjectModel;
using System.Net.Security;
using System.Runtime.CompilerServices;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using RunTests.Servers.Hosting;

namespace RunTests.Servers.Tls;

/// <summary>
/// Loads what a TLS server presents. All slots share one context for a file, and with it the keys that resume sessions.
/// </summary>
public static class ServerIdentity
{
    /// <param name="path">A PEM file with a private key, its certificate, and any further certificates to send.</param>
    /// <exception cref="ServerStartException">The file cannot be used.</exception>
    public static Task<SslStreamCertificateContext> LoadAsync(RunContext run, string path) =>
        run.SharedAsync($"identity {path}", () => Task.Run(() => Load(path)));

    /// <summary>Takes the shortcut, or the slower public way in a runtime that no longer has it.</summary>
    internal static SslStreamCertificateContext Context(
        X509Certificate2 certificate, X509Certificate2Collection chain, Func<SslStreamCertificateContext> shortcut)
    {
        try
        {
            return shortcut();
        }
        catch (Exception error) when (error is MissingMemberException or TypeLoadException or BadImageFormatException)
        {
            return SslStreamCertificateContext.Create(certificate, chain, offline: true);
        }
    }

    /// <summary>The TLS libraries of other systems cannot use a key that was never stored.</summary>
    private static X509Certificate2 Stored(X509Certificate2 ephemeral)
    {
        using (ephemeral)
        {
            return X509CertificateLoader.LoadPkcs12(ephemeral.Export(X509ContentType.Pkcs12), password: null);
        }
    }

    private static SslStreamCertificateContext Load(string path)
    {
        try
        {
            var pem = File.ReadAllText(path);
            var certificate = X509Certificate2.CreateFromPem(pem, pem);
            var chain = new X509Certificate2Collection();
            chain.ImportFromPem(pem);
            chain.RemoveAt(0);
            return OperatingSystem.IsLinux()
                ? Context(certificate, chain, () => ContextAsGiven(certificate, new([.. chain]), trust: null))
                : SslStreamCertificateContext.Create(Stored(certificate), chain, offline: true);
        }
        catch (Exception error) when (error is CryptographicException or IOException or UnauthorizedAccessException)
        {
            throw new ServerStartException(
                $"{path} is not a PEM file with a certificate and its private key: {error.Message}");
        }
    }

    /// <summary>
    /// The public factory builds a chain, for which it reads the user's stores and parses every root of the
    /// system: more work than hundreds of handshakes, to find what the file already says. This skips it.
    /// </summary>
    [UnsafeAccessor(UnsafeAccessorKind.Constructor)]
    private static extern SslStreamCertificateContext ContextAsGiven(
        X509Certificate2 target, ReadOnlyCollection<X509Certificate2> intermediates, SslCertificateTrust? trust);
}
